// TEAM problem 13, the half above z = 0, in millimetres: a plate between two offset channels.
// The coil is meshed only to guide the cell size. `scale` multiplies every size.
DefineConstant[ scale = 1 ];
SetFactory("OpenCASCADE");
Box(1) = {-1.6, -25, 0, 3.2, 50, 63.2};
Box(2) = {2.1, 15, 0, 123.2, 50, 63.2};
Box(3) = {2.1, 15, 0, 120, 50, 60};
BooleanDifference(4) = { Volume{2}; Delete; }{ Volume{3}; Delete; };
other() = Rotate {{0, 0, 1}, {0, 0, 0}, Pi} { Duplicata{ Volume{4}; } };
steel() = {1, 4, other(0)};
Rectangle(101) = {-100, -100, 0, 200, 200, 50};
Rectangle(102) = {-75, -75, 0, 150, 150, 25};
BooleanDifference(103) = { Surface{101}; Delete; }{ Surface{102}; Delete; };
coil() = Extrude {0, 0, 50} { Surface{103}; };
Box(20) = {-500, -500, 0, 1000, 1000, 500};
BooleanFragments{ Volume{20}; Delete; }{ Volume{steel(), coil(1)}; Delete; }
air() = Volume{:};
air() -= steel();
middle() = Surface In BoundingBox{-501, -501, -0.1, 501, 501, 0.1};
far() = Abs(CombinedBoundary{ Volume{:}; });
far() -= middle();
Physical Volume("steel") = steel();
Physical Volume("air") = air();
Physical Surface("middle") = middle();
Physical Surface("far") = far();

// The field is singular along the steel's edges, and most of all at the two gaps.
faces() = Abs(Boundary{ Volume{steel()}; });
edges() = Abs(Boundary{ Surface{faces()}; });
Field[1] = Distance;
Field[1].CurvesList = {edges()};
Field[1].NumPointsPerCurve = 120;
Field[2] = MathEval;
Field[2].F = Sprintf("%g * min(2.5 + 0.6 * F1, 0.4 + 0.35 * sqrt(max(abs(x) - 2.1, 0)^2 + max(abs(abs(y) - 20) - 5, 0)^2 + max(abs(z - 61.6) - 1.6, 0)^2))", scale);
Field[3] = Box;
Field[3].VIn = 12 * scale; Field[3].VOut = 150 * scale; Field[3].Thickness = 250;
Field[3].XMin = -100; Field[3].XMax = 100; Field[3].YMin = -100; Field[3].YMax = 100; Field[3].ZMax = 50;
Field[4] = Min;
Field[4].FieldsList = {2, 3};
Background Field = 4;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.SecondOrderLinear = 1;
