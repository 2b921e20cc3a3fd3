// TEAM problem 20, the quarter at x, y >= 0, in millimetres: a pole 1.5 above the floor of a yoke.
// `scale` multiplies every cell size.
DefineConstant[ scale = 1 ];
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 63.5, 12.5, 150};
Box(2) = {0, 0, 25, 38.5, 12.5, 100};
Box(3) = {0, 0, 125, 13.5, 12.5, 25};
BooleanDifference(4) = { Volume{1}; Delete; }{ Volume{2, 3}; Delete; };
Box(5) = {0, 0, 26.5, 12.5, 5, 98.5};
Box(6) = {0, 0, -250, 330, 330, 650};
BooleanFragments{ Volume{6}; Delete; }{ Volume{4, 5}; Delete; }
air() = Volume{:};
air() -= {4, 5};
Physical Volume("yoke") = {4};
Physical Volume("pole") = {5};
Physical Volume("air") = air();
Physical Surface("outside") = Abs(CombinedBoundary{ Volume{:}; });

// Distances to the rim of the pole's lower face, to the upper gap, and to the coil.
rim = "sqrt(max(x - 12.5, y - 5)^2 + (z - 26.5)^2)";
gap = "sqrt((x - 13)^2 + max(y - 5, 0)^2 + (z - 125)^2)";
coil = "sqrt(max(x - 38, 0)^2 + max(y - 38, 0)^2 + max(abs(z - 75) - 50, 0)^2)";
Field[1] = MathEval;
Field[1].F = StrCat(Sprintf("%g", scale), " * min(0.3 + 0.3 * min(", rim, ", ", gap, "), 4 + 0.3 * ", coil, ")");
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
