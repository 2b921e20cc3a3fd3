// A sector of 30 degrees, in millimetres: a tubular wire from radius 2 to 4, an iron ring from
// 10 to `rim`, and air to 24. The wire of the sector carries a twelfth of the current.
// Each layer is a surface of its own, since Gmsh curves only those edges that lie on a curve.
DefineConstant[ n = 4, quadrilaterals = 0, air_layers = 2, rim = 20, ring_layers = 2 * n ];
bound() = {2, 4, 10, rim, 24};
layers() = {Ceil(n / 2), n, ring_layers, air_layers};
radius() = {2};
For zone In {0:3}
  first(zone) = #radius();
  For i In {1:layers(zone)}
    radius() += bound(zone) + (bound(zone + 1) - bound(zone)) * i / layers(zone);
  EndFor
EndFor
last = #radius() - 1;

Point(1) = {0, 0, 0};
For i In {0:last}
  Point(1000 + i) = {radius(i), 0, 0};
  Point(2000 + i) = {radius(i) * Cos(Pi / 6), radius(i) * Sin(Pi / 6), 0};
  Circle(3000 + i) = {1000 + i, 1, 2000 + i};
EndFor
For i In {1:last}
  Line(1000 + i) = {999 + i, 1000 + i};
  Line(2000 + i) = {1999 + i, 2000 + i};
  Curve Loop(i) = {1000 + i, 3000 + i, -(2000 + i), -(2999 + i)};
  Plane Surface(i) = {i};
EndFor
Transfinite Curve{3000:3000 + last} = n + 1;
Transfinite Curve{1001:1000 + last, 2001:2000 + last} = 2;
Transfinite Surface{:};
If (quadrilaterals)
  Recombine Surface{:};
EndIf
Physical Surface("wire") = {1:first(1) - 1};
Physical Surface("ring") = {first(2):first(3) - 1};
Physical Surface("air") = {first(1):first(2) - 1, first(3):last};
Physical Curve("outer") = {3000 + last};
Physical Curve("cuts") = {1001:1000 + last, 2001:2000 + last, 3000};
