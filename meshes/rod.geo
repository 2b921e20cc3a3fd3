// A rod of radius 1 and length 6 in a coil of radii 1.5 to 2.5 and length 4, above their middle.
// The axis is y. It is a cross-section, or with `solid` a quarter of the whole.
DefineConstant[ size = 0.25, solid = 0, hexahedra = 0, straight = hexahedra ];
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 3};
Rectangle(2) = {1.5, 0, 0, 1, 2};
Rectangle(3) = {0, 0, 0, 20, 20};
BooleanFragments{ Surface{3}; Delete; }{ Surface{1, 2}; Delete; }
If (solid)
  Extrude {{0, 1, 0}, {0, 0, 0}, -Pi / 2} { Surface{1, 2, 3}; }
  Coherence;
  middle() = Surface In BoundingBox{-99, -0.1, -99, 99, 0.1, 99};
  rest() = Abs(CombinedBoundary{ Volume{:}; });
  rest() -= middle();
  Physical Volume("rod") = {1};
  Physical Volume("air") = {2, 3};
  Physical Volume("winding") = {2};
  Physical Surface("start") = Surface In BoundingBox{-0.1, -1, -1, 0.1, 99, 99};
  Physical Surface("finish") = Surface In BoundingBox{-1, -1, -0.1, 99, 99, 0.1};
  Physical Surface("middle") = middle();
  Physical Surface("rest") = rest();
Else
  middle() = Curve In BoundingBox{-99, -0.1, -99, 99, 0.1, 99};
  rest() = Abs(CombinedBoundary{ Surface{:}; });
  rest() -= middle();
  Physical Surface("rod") = {1};
  Physical Surface("winding") = {2};
  Physical Surface("air") = {3};
  Physical Curve("middle") = middle();
  Physical Curve("rest") = rest();
EndIf
Field[1] = MathEval;
Field[1].F = Sprintf("%g * max(1, 1.5 * sqrt(x^2 + y^2 + z^2) - 4)", size);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.SubdivisionAlgorithm = 2 * hexahedra;
Mesh.SecondOrderLinear = straight; // bent onto the surface, some hexahedra would fold
