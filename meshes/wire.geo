// A sector of 30 degrees, in millimetres: a round wire of radius 5, and air to 10.
DefineConstant[ size = 0.4 ];
Point(1) = {0, 0, 0, 3 * size};
For i In {1:2}
  Point(10 + i) = {5 * i, 0, 0, size * i^2};
  Point(20 + i) = {5 * i * Cos(Pi / 6), 5 * i * Sin(Pi / 6), 0, size * i^2};
  Circle(i) = {10 + i, 1, 20 + i};
EndFor
Line(11) = {1, 11};
Line(12) = {11, 12};
Line(21) = {1, 21};
Line(22) = {21, 22};
Curve Loop(1) = {11, 1, -21};
Curve Loop(2) = {12, 2, -22, -1};
Plane Surface(1) = {1};
Plane Surface(2) = {2};
Physical Surface("wire") = {1};
Physical Surface("air") = {2};
Physical Curve("outer") = {2};
Physical Curve("cuts") = {11, 12, 21, 22};
