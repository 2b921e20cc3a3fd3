// TEAM problem 32 in hexahedra, in millimetres: the quarter at y > 0 and z > 0. Each winding is
// 5 mm thick, and lies tight round its limb. Each block has n cells a side.
DefineConstant[ n = 1 ];
x() = {0, 15, 52.25, 57.25, 72.25, 87.25, 92.25, 135, 350};
For i In {1:8}
  x() = {-x(2 * i - 1), x()};
EndFor
y() = {0, 40, 60, 75, 90, 100, 150, 350};
z() = {0, 1.2, 6.2, 25, 90, 350};

For i In {0:#x() - 1}
  For j In {0:#y() - 1}
    tag = 1 + i + 20 * j;
    Point(tag) = {x(i), y(j), 0};
    If (i > 0)
      Line(tag) = {tag - 1, tag};
    EndIf
    If (j > 0)
      Line(200 + tag) = {tag - 20, tag};
    EndIf
    If (i > 0 && j > 0)
      Curve Loop(tag) = {tag - 20, 200 + tag, -tag, -(199 + tag)};
      Plane Surface(tag) = {tag};
    EndIf
  EndFor
EndFor
Transfinite Curve{:} = n + 1;
Transfinite Surface{:};
Recombine Surface{:};
Geometry.AutoCoherence = 0; // once at the end is many times faster
faces() = Surface{:};
For k In {1:#z() - 1}
  made() = Extrude {0, 0, z(k) - z(k - 1)} { Surface{faces()}; Layers{n}; Recombine; };
  faces() = made({0:#made() - 1:6});
EndFor
Coherence;

windows() = {Volume In BoundingBox{-58, -1, -1, -14, 61, 2}, Volume In BoundingBox{14, -1, -1, 58, 61, 2}};
core() = Volume In BoundingBox{-88, -1, -1, 88, 91, 2};
core() -= windows();
left() = Volume In BoundingBox{-93, -1, -1, -52, 61, 7};
left() -= core();
right() = Volume In BoundingBox{52, -1, -1, 93, 61, 7};
right() -= core();
air() = Volume{:};
air() -= {core(), left(), right()};
Physical Volume("core") = core();
Physical Volume("left") = left();
Physical Volume("right") = right();
Physical Volume("air") = air();

middle() = Surface In BoundingBox{-999, -1, -1, 999, 0.1, 999};
rest() = Abs(CombinedBoundary{ Volume{:}; });
rest() -= middle();
Physical Surface("middle") = middle();
Physical Surface("rest") = rest();
Physical Surface("left_outside") = Surface In BoundingBox{-93, -1, -1, -87, 61, 0.1};
Physical Surface("left_inside") = Surface In BoundingBox{-58, -1, -1, -52, 61, 0.1};
Physical Surface("right_inside") = Surface In BoundingBox{52, -1, -1, 58, 61, 0.1};
Physical Surface("right_outside") = Surface In BoundingBox{87, -1, -1, 93, 61, 0.1};
