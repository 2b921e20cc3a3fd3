// An eighth of a cube of 20 mm in a box of 50 mm, in millimetres, with cells graded to its faces.
DefineConstant[ n = 4 ];
SetFactory("OpenCASCADE");
edge() = {0, 10, 25};
For i In {0:7}
  a = i % 2; b = Floor(i / 2) % 2; c = Floor(i / 4);
  Box(1 + i) = {edge(a), edge(b), edge(c), 10 + 5 * a, 10 + 5 * b, 10 + 5 * c};
EndFor
Coherence;
curves() = Curve{:};
For i In {0:#curves() - 1}
  box() = BoundingBox Curve{curves(i)};
  is_short = box(3) + box(4) + box(5) - box(0) - box(1) - box(2) < 12;
  Transfinite Curve{curves(i)} = n + 1 Using Progression is_short ? 0.55 : 2.2;
EndFor
Transfinite Surface{:};
Recombine Surface{:};
Transfinite Volume{:};
Physical Volume("cube") = {1};
Physical Volume("air") = {2:8};
Physical Surface("sides") = {Surface In BoundingBox{-1, -1, -1, 1, 26, 26},
                             Surface In BoundingBox{-1, -1, -1, 26, 1, 26}};
Physical Surface("middle") = Surface In BoundingBox{-1, -1, -1, 26, 26, 1};
Physical Surface("outside") = {Surface In BoundingBox{24, -1, -1, 26, 26, 26},
                               Surface In BoundingBox{-1, 24, -1, 26, 26, 26},
                               Surface In BoundingBox{-1, -1, 24, 26, 26, 26}};
