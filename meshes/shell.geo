// A core to radius `bore`, a shell to 1, and air to `outer`: discs, or with solid = 1 spheres.
// `cuts` keeps the part with x > 0, then y > 0 too, then z > 0; the planes are "x0", "y0" and "z0".
// All is then moved by `shift` along y.
DefineConstant[ size = 0.25, solid = 0, cuts = 0, bore = 0.5, outer = 1.5, shift = 0, quadrilaterals = 0 ];
SetFactory("OpenCASCADE");
radius() = {bore, 1, outer};
far = 2 * outer;
thin = 1e-4;
For i In {0:2}
  low(i) = cuts > i ? 0 : -far;
EndFor
If (solid)
  For i In {1:3}
    Sphere(i) = {0, shift, 0, radius(i - 1)};
    Box(4) = {low(0), shift + low(1), low(2), 2 * far, 2 * far, 2 * far};
    BooleanIntersection(10 + i) = { Volume{i}; Delete; }{ Volume{4}; Delete; };
  EndFor
  BooleanFragments{ Volume{11:13}; Delete; }{}
  For i In {0:2}
    r = radius(i) + 0.05;
    within~{i}() = Volume In BoundingBox{-r, shift - r, -r, r, shift + r, r};
  EndFor
  x0() = Surface In BoundingBox{-thin, -9 * far, -far, thin, 9 * far, far};
  y0() = Surface In BoundingBox{-far, shift - thin, -far, far, shift + thin, far};
  z0() = Surface In BoundingBox{-far, -9 * far, -thin, far, 9 * far, thin};
  round() = Abs(CombinedBoundary{ Volume{:}; });
  round() -= {x0(), y0(), z0()};
  Mesh.SubdivisionAlgorithm = 2 * quadrilaterals;
Else
  For i In {1:3}
    Disk(i) = {0, shift, 0, radius(i - 1)};
    Rectangle(4) = {low(0), shift + low(1), 0, 2 * far, 2 * far};
    BooleanIntersection(10 + i) = { Surface{i}; Delete; }{ Surface{4}; Delete; };
  EndFor
  BooleanFragments{ Surface{11:13}; Delete; }{}
  For i In {0:2}
    r = radius(i) + 0.05;
    within~{i}() = Surface In BoundingBox{-r, shift - r, -1, r, shift + r, 1};
  EndFor
  x0() = Curve In BoundingBox{-thin, -9 * far, -1, thin, 9 * far, 1};
  y0() = Curve In BoundingBox{-far, shift - thin, -1, far, shift + thin, 1};
  round() = Abs(CombinedBoundary{ Surface{:}; });
  round() -= {x0(), y0()};
  Mesh.SubdivisionAlgorithm = quadrilaterals;
EndIf
within_2() -= within_1();
within_1() -= within_0();

If (solid)
  Physical Volume("core") = within_0();
  Physical Volume("shell") = within_1();
  Physical Volume("air") = within_2();
  Physical Surface("outer") = round();
  Physical Surface("x0") = x0();
  Physical Surface("y0") = y0();
  Physical Surface("z0") = z0();
Else
  Physical Surface("core") = within_0();
  Physical Surface("shell") = within_1();
  Physical Surface("air") = within_2();
  Physical Curve("outer") = round();
  Physical Curve("x0") = x0();
  Physical Curve("y0") = y0();
EndIf
Mesh.MeshSizeMin = size;
Mesh.MeshSizeMax = size;
