// The half above z = 0 of a sphere of radius 1, in air to radius 10.
DefineConstant[ size = 0.4 ];
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1, 0, Pi / 2};
Sphere(2) = {0, 0, 0, 10, 0, Pi / 2};
BooleanFragments{ Volume{2}; Delete; }{ Volume{1}; Delete; }
middle() = Surface In BoundingBox{-11, -11, -0.1, 11, 11, 0.1};
outer() = Abs(CombinedBoundary{ Volume{:}; });
outer() -= middle();
air() = Volume{:};
air() -= 1;
Physical Volume("ball") = {1};
Physical Volume("air") = air();
Physical Surface("outer") = outer();
Physical Surface("middle") = middle();
Field[1] = MathEval;
Field[1].F = Sprintf("%g * max(1, (x^2 + y^2 + z^2)^0.65)", size);
Background Field = 1;
Mesh.HighOrderOptimize = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
