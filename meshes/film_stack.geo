// Half a period of a stack of thin films, in mils, with their true thickness. Along the films s
// runs from 0 to 200, with a break at 10. Across them lie a film at `level`, a wire of 0.4 by 0.4
// at `gap` above it, and a second film as far again. With `tube`, the levels are radii.
DefineConstant[ n = 2, thickness = 0.1 / 25.4, gap = 2, level = 0, tube = 0 ];
t = thickness / 2;
s() = {0, 0.2, 5, 10, 200};
v() = {tube ? 0 : -300, level - t, level, level + t, level + gap - 0.2, level + gap + 0.2,
       level + 2 * gap - t, level + 2 * gap + t, 300};
// Cells in each band, and how much longer its last one is than its first.
s_cells() = {1, 3, 3, 8};
s_growth() = {1, 8, 1 / 8, 400};
v_cells() = {tube ? 2 : 6, 1, 1, 3, 1, 2, 1, 6};
v_growth() = {tube ? 1 / 4 : 1 / 600, 1, 1, 2, 1, 1, 1, 300};

For j In {0:8}
  For i In {0:4}
    Point(10 * j + i + 1) = {tube ? v(j) : s(i), tube ? s(i) : v(j), 0};
  EndFor
  For i In {0:3}
    Line(10 * j + i + 1) = {10 * j + i + 1, 10 * j + i + 2};
    Transfinite Curve{10 * j + i + 1} = n * s_cells(i) + 1 Using Progression s_growth(i)^(1 / (n * s_cells(i)));
  EndFor
EndFor
For j In {0:7}
  For i In {0:4}
    Line(101 + 10 * j + i) = {10 * j + i + 1, 10 * j + i + 11};
  EndFor
  cells = v(j + 1) - v(j) < 3 * t ? 1 : n * v_cells(j);
  Transfinite Curve{101 + 10 * j : 105 + 10 * j} = cells + 1 Using Progression v_growth(j)^(1 / cells);
  For k In {10 * j + 1 : 10 * j + 4}
    Curve Loop(k) = {k, k + 101, -(k + 10), -(k + 100)};
    Plane Surface(k) = {k};
  EndFor
EndFor
Transfinite Surface{:};
Recombine Surface{:};

Physical Surface("inner") = {11:13, 21:23};
Physical Surface("outer_low") = {14};
Physical Surface("outer_high") = {24};
Physical Surface("wire") = {41};
Physical Surface("second") = {61:64};
Physical Surface("above") = {71:74};
Physical Surface("air") = {1:4, 31:34, 42:44, 51:54};
Physical Curve("bottom") = {1:4};
Physical Curve("rest") = {81:84, 101:171:10, 105:175:10};
