// A gapped shell core on a grid, in millimetres, so that p4est can refine it: a quarter of its
// cross-section in quadrilaterals, or with solid = 1 an eighth of it in hexahedra.
DefineConstant[ size = 4, solid = 0 ];
x() = {0, 16, 18, 30, 32, 48, 64};
y() = {0, 1, 20, 24, 40, 56};
z() = {0, 16, 32, 48};
SetFactory("OpenCASCADE");
core() = {}; coil() = {}; air() = {};
For k In {0:2 * solid}
  For j In {0:4}
    For i In {0:5}
      tag = 1 + i + 6 * j + 30 * k;
      If (solid)
        Box(tag) = {x(i), y(j), z(k), x(i + 1) - x(i), y(j + 1) - y(j), z(k + 1) - z(k)};
      Else
        Rectangle(tag) = {x(i), y(j), 0, x(i + 1) - x(i), y(j + 1) - y(j)};
      EndIf
      If (k == 0 && i < 5 && j < 4 && (i == 4 || j == 3 || (i == 0 && j > 0)))
        core() += tag;
      ElseIf (!solid && i == 2 && j < 2)
        coil() += tag;
      Else
        air() += tag;
      EndIf
    EndFor
  EndFor
EndFor
Coherence;
curves() = Curve{:};
For i In {0:#curves() - 1}
  box() = BoundingBox Curve{curves(i)};
  Transfinite Curve{curves(i)} = 1 + Ceil((box(3) + box(4) + box(5) - box(0) - box(1) - box(2) - 0.001) / size);
EndFor
Transfinite Surface{:};
Recombine Surface{:};
If (solid)
  Transfinite Volume{:};
  Physical Volume("core") = core();
  Physical Volume("air") = air();
  middle() = Surface In BoundingBox{-1, -1, -1, 99, 0.1, 99};
  others() = Abs(CombinedBoundary{ Volume{:}; });
  others() -= middle();
  Physical Surface("middle") = middle();
  Physical Surface("others") = others();
Else
  Physical Surface("core") = core();
  Physical Surface("coil") = coil();
  Physical Surface("air") = air();
  middle() = Curve In BoundingBox{-1, -1, -1, 99, 0.1, 1};
  others() = Abs(CombinedBoundary{ Surface{:}; });
  others() -= middle();
  Physical Curve("middle") = middle();
  Physical Curve("others") = others();
EndIf
