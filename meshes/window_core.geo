// A square core of four mitred limbs with one winding, in millimetres.
DefineConstant[ size = 4 ];
SetFactory("OpenCASCADE");
x() = {-1, 1, 1, -1};
y() = {-1, -1, 1, 1};
For i In {0:3}
  Point(1 + i) = {40 * x(i), 40 * y(i), 0};
  Point(5 + i) = {20 * x(i), 20 * y(i), 0};
  Line(1 + i) = {1 + i, 5 + i};
EndFor
For i In {0:3}
  Line(5 + i) = {1 + i, 1 + (i + 1) % 4};
  Line(9 + i) = {5 + i, 5 + (i + 1) % 4};
  Curve Loop(11 + 2 * i) = {5 + i, 1 + (i + 1) % 4, -(9 + i), -(1 + i)};
  Plane Surface(1 + i) = {11 + 2 * i};
EndFor
Rectangle(5) = {-18, -16, 0, 8, 32};
Rectangle(6) = {-50, -16, 0, 8, 32};
Disk(7) = {0, 0, 0, 150};
BooleanFragments{ Surface{7}; Delete; }{ Surface{1:6}; Delete; }
air() = Surface{:};
air() -= {1:6};
Physical Surface("bottom") = {1};
Physical Surface("right") = {2};
Physical Surface("top") = {3};
Physical Surface("left") = {4};
Physical Surface("inside") = {5};
Physical Surface("outside") = {6};
Physical Surface("air") = air();
Physical Curve("outer") = Abs(CombinedBoundary{ Surface{:}; });
MeshSize{ PointsOf{ Surface{:}; } } = 10 * size;
MeshSize{ PointsOf{ Surface{1:6}; } } = size;
