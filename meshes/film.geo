// A recording film under the face of a head, in micrometres. The film is 0.1 thick, at |y| < 0.05.
// Sixteen strips under the face stand for the head's gap at sixteen places along the track.
DefineConstant[ n = 2 ];
pitch = 0.15;
x() = {-4};
For i In {0:16}
  x() += (i - 8) * pitch;
EndFor
x() += 4;
y() = {-3, -0.05, 0.05, 0.12, 0.14};
For j In {0:4}
  For i In {0:18}
    Point(100 * j + i + 1) = {x(i), y(j), 0};
  EndFor
  For i In {1:18}
    Line(100 * j + i) = {100 * j + i, 100 * j + i + 1};
  EndFor
  Transfinite Curve{100 * j + 2 : 100 * j + 17} = 2 * n + 1;
  Transfinite Curve{-(100 * j + 1), 100 * j + 18} = 5 * n + 1 Using Progression 1.55^(2 / n) / 1.1;
EndFor
layers() = {6 * n, n, n, 1};
For j In {0:3}
  For i In {1:19}
    Line(1000 + 100 * j + i) = {100 * (j + 1) + i, 100 * j + i};
  EndFor
  Transfinite Curve{1001 + 100 * j : 1019 + 100 * j} = layers(j) + 1 Using Progression (j == 0 ? 1.35^(2 / n) : 1);
  For i In {1:18}
    k = 100 * j + i;
    Curve Loop(k) = {k, -(1001 + k), -(100 + k), 1000 + k};
    Plane Surface(k) = {k};
  EndFor
EndFor
Transfinite Surface{:};
Recombine Surface{:};
Physical Surface("air", 100) = {1:18, 201:218, 301, 318};
Physical Surface("film", 101) = {101:118};
For i In {1:16}
  Physical Surface(i) = {301 + i};
EndFor
Physical Curve("face") = {401:418};
Physical Curve("far") = {1:18, 1001:1301:100, 1019:1319:100};
