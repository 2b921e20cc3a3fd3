// The mesh of the two programs, for `remanence solve`: squares of 10 mm, each cut n by n.
DefineConstant[ n = 4 ];
SetFactory("OpenCASCADE");
For i In {0:35}
  Rectangle(1 + i) = {0.01 * (i % 6), 0.01 * Floor(i / 6), 0, 0.01, 0.01};
EndFor
Coherence;
Transfinite Curve{:} = n + 1;
Transfinite Surface{:};
Recombine Surface{:};
iron() = Surface In BoundingBox{-1, -1, -1, 0.041, 0.041, 1};
iron() -= Surface In BoundingBox{-1, -1, -1, 0.021, 0.021, 1};
air() = {2:36};
air() -= iron();
Physical Surface("conductor") = {1};
Physical Surface("iron") = iron();
Physical Surface("air") = air();
Physical Curve("outside") = {Curve In BoundingBox{0.059, -1, -1, 1, 1, 1},
                             Curve In BoundingBox{-1, 0.059, -1, 1, 1, 1}};
Physical Curve("axes") = {Curve In BoundingBox{-1, -1, -1, 0.001, 1, 1},
                          Curve In BoundingBox{-1, -1, -1, 1, 0.001, 1}};
