// A strip across a plate, in millimetres, from x = `start`. Its n cells shrink towards both faces.
// Round an axis, with start = 0, it is a slice of a rod.
DefineConstant[ n = 16, thickness = 10, start = 20, grading = 0.25, quadrilaterals = 1 ];
Point(1) = {start, 0, 0};
Point(2) = {start + thickness, 0, 0};
Point(3) = {start + thickness, thickness / 10, 0};
Point(4) = {start, thickness / 10, 0};
For i In {1:4}
  Line(i) = {i, i % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Curve{1, 3} = n + 1 Using Bump grading;
Transfinite Curve{2, 4} = 2;
Transfinite Surface{1};
If (quadrilaterals)
  Recombine Surface{1};
EndIf
Physical Surface("plate") = {1};
Physical Curve("faces") = {2, 4};
Physical Curve("cuts") = {1, 3};
