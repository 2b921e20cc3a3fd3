// The half above z = 0 of a coil of radii 1 and 2 and length 2, in air to radius `rim`.
DefineConstant[ size = 0.5, rim = 12 ];
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 1, 2};
Cylinder(2) = {0, 0, 0, 0, 0, 1, 1};
BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
Sphere(4) = {0, 0, 0, rim, 0, Pi / 2};
BooleanFragments{ Volume{4}; Delete; }{ Volume{3}; Delete; }
air() = Volume{:};
air() -= 3;
middle() = Surface In BoundingBox{-2 * rim, -2 * rim, -0.1, 2 * rim, 2 * rim, 0.1};
outer() = Abs(CombinedBoundary{ Volume{:}; });
outer() -= middle();
Physical Volume("winding") = {3};
Physical Volume("air") = air();
Physical Surface("middle") = middle();
Physical Surface("outer") = outer();
Field[1] = MathEval;
Field[1].F = Sprintf("%g * max(1, 1.3 * sqrt(x^2 + y^2 + z^2) - 2.2)", size);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
