// A shell core with few cells, in millimetres: a quarter of its cross-section, or with solid = 1 an
// eighth of it. Each block has n cells a side. Without `quadrilaterals` they are cut into simplices.
//
//   air   air       air         air       air
//   limb  bracket   bracket     bracket   air
//   limb  primary   secondary   bracket   air
//   gap   air       air         foot      air
DefineConstant[ n = 2, solid = 0, gap = 0.5, quadrilaterals = 0, wound = 0 ];
x() = {0, 10, 16, 22, 32, 50};
y() = {0, gap, 16, 26, 44};
If (solid) // a 3D coil needs no cells of its own
  x() -= 16;
EndIf
last = #x() - 1;
For i In {0:last}
  For j In {0:4}
    tag = 1 + i + 10 * j;
    Point(tag) = {x(i), y(j), 0};
    If (i > 0)
      Line(tag) = {tag - 1, tag};
      Transfinite Curve{tag} = 1 + ((!solid && (i == 2 || i == 3)) ? n / 2 : n);
    EndIf
    If (j > 0)
      Line(100 + tag) = {tag - 10, tag};
      Transfinite Curve{100 + tag} = 1 + (j == 1 ? 1 : n);
    EndIf
    If (i > 0 && j > 0)
      Curve Loop(tag) = {tag - 10, 100 + tag, -tag, -(99 + tag)};
      Plane Surface(tag) = {tag};
    EndIf
  EndFor
EndFor
Transfinite Surface{:};
If (quadrilaterals)
  Recombine Surface{:};
EndIf
back() = Surface{:};

gaps() = {}; limb() = {}; bracket() = {}; foot() = {}; air() = {};
For i In {1:last}
  For j In {1:4}
    block = 1 + i + 10 * j;
    If (solid)
      For layer In {0:1}
        If (quadrilaterals)
          made() = Extrude {0, 0, 10 + 8 * layer} { Surface{block}; Layers{n}; Recombine; };
        Else
          made() = Extrude {0, 0, 10 + 8 * layer} { Surface{block}; Layers{n}; };
        EndIf
        block = made(0);
        volumes(layer) = made(1);
      EndFor
      block = volumes(0);
      air() += volumes(1);
    EndIf
    If (i == 1 && j == 1)
      gaps() += block;
    ElseIf (i == 1 && j < 4)
      limb() += block;
    ElseIf (i == last - 1 && j == 1)
      foot() += block;
    ElseIf (i < last && (j == 3 || (j == 2 && i == last - 1)))
      bracket() += block;
    ElseIf (solid || j != 2 || i == last)
      air() += block;
    EndIf
  EndFor
EndFor

If (solid)
  Physical Volume("gap") = gaps();
  Physical Volume("limb") = limb();
  Physical Volume("foot") = foot();
  Physical Volume("bracket") = bracket();
  Physical Volume("air") = air();
  middle() = Surface In BoundingBox{-1, -1, -1, 99, 0.001, 99};
  round() = Abs(CombinedBoundary{ Volume{:}; });
  round() -= back();
  sides() = round();
  sides() -= middle();
  Physical Surface("back") = back();
  Physical Surface("middle") = middle();
  Physical Surface("sides") = sides();
  Physical Surface("round") = round();
  If (wound) // the air round the limb, for a coil that fills it
    winding() = Volume In BoundingBox{-1, gap - 0.001, -1, 23, 17, 29};
    winding() -= limb();
    Physical Volume("winding") = winding();
    Physical Surface("start") = Surface In BoundingBox{-1, -1, -1, 0.001, 99, 99};
  EndIf
Else
  Physical Surface("gap") = gaps();
  Physical Surface("limb") = limb();
  Physical Surface("foot") = foot();
  Physical Surface("bracket") = bracket();
  Physical Surface("primary") = {23};
  Physical Surface("secondary") = {24};
  Physical Surface("air") = air();
  round() = Abs(CombinedBoundary{ Surface{:}; });
  sides() = round();
  sides() -= {2:6};
  Physical Curve("middle") = {2:6};
  Physical Curve("sides") = sides();
  Physical Curve("round") = round();
EndIf
