// A sector of 30 degrees, in millimetres: a tubular wire from radius 2 to 4, an iron ring from
// 10 to 20, and air to 24. The wire of the sector carries a twelfth of the current.
DefineConstant[ n = 4, quadrilaterals = 0, air_layers = 2 ];
radius() = {2, 4, 10, 20, 24};
layers() = {n / 2, n, 2 * n, air_layers};
Point(100) = {0, 0, 0};
For i In {0:4}
  Point(1 + i) = {radius(i), 0, 0};
  Point(11 + i) = {radius(i) * Cos(Pi / 6), radius(i) * Sin(Pi / 6), 0};
  Circle(21 + i) = {1 + i, 100, 11 + i};
EndFor
Transfinite Curve{21:25} = n + 1;
For i In {0:3}
  Line(1 + i) = {1 + i, 2 + i};
  Line(11 + i) = {11 + i, 12 + i};
  Transfinite Curve{1 + i, 11 + i} = layers(i) + 1;
  Curve Loop(1 + i) = {1 + i, 22 + i, -(11 + i), -(21 + i)};
  Plane Surface(1 + i) = {1 + i};
EndFor
Transfinite Surface{1:4};
If (quadrilaterals)
  Recombine Surface{1:4};
EndIf
Physical Surface("wire") = {1};
Physical Surface("ring") = {3};
Physical Surface("air") = {2, 4};
Physical Curve("outer") = {25};
Physical Curve("cuts") = {1:4, 11:14, 21};
