// TEAM problem 32: a three-limbed core with a winding on each outer limb, in millimetres.
DefineConstant[ size = 4 ];
SetFactory("OpenCASCADE");
Rectangle(1) = {-87.25, -90, 0, 174.5, 180};
Rectangle(2) = {-57.25, -60, 0, 42.25, 120};
Rectangle(3) = {15, -60, 0, 42.25, 120};
BooleanDifference(10) = { Surface{1}; Delete; }{ Surface{2, 3}; Delete; };
left() = {-92.25, -57.25, 52.25, 87.25};
For i In {0:3}
  Rectangle(11 + i) = {left(i), -60, 0, 5, 120};
EndFor
Disk(20) = {0, 0, 0, 300};
BooleanFragments{ Surface{20}; Delete; }{ Surface{10:14}; Delete; }
air() = Surface{:};
air() -= {10:14};
Physical Surface("core") = {10};
Physical Surface("left_outside") = {11};
Physical Surface("left_inside") = {12};
Physical Surface("right_inside") = {13};
Physical Surface("right_outside") = {14};
Physical Surface("air") = air();
Physical Curve("outer") = Abs(CombinedBoundary{ Surface{:}; });
MeshSize{ PointsOf{ Surface{:}; } } = 15 * size;
MeshSize{ PointsOf{ Surface{10:14}; } } = size;
