// A slice, 0.5 long, of a round wire of radius 1 along z, in air to radius 3.
DefineConstant[ size = 0.25 ];
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 0.5, 1};
Cylinder(2) = {0, 0, 0, 0, 0, 0.5, 3};
BooleanFragments{ Volume{2}; Delete; }{ Volume{1}; Delete; }
air() = Volume{:};
air() -= 1;
bottom() = Surface In BoundingBox{-4, -4, -0.1, 4, 4, 0.1};
top() = Surface In BoundingBox{-4, -4, 0.4, 4, 4, 0.6};
round() = Abs(CombinedBoundary{ Volume{:}; });
round() -= {bottom(), top()};
Physical Volume("wire") = {1};
Physical Volume("air") = air();
Physical Surface("bottom") = bottom();
Physical Surface("top") = top();
Physical Surface("round") = round();
MeshSize{:} = 2 * size;
MeshSize{ PointsOf{ Volume{1}; } } = size;
