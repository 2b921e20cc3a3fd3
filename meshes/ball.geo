// A quarter of a disc of radius 1 in air to radius 3: a cylinder if planar, a sphere round the
// y axis. It is structured, so that doubling n halves every cell.
DefineConstant[ n = 4, quadrilaterals = 0 ];
s = Sqrt(0.5);
Point(1) = {0, 0, 0};
Point(2) = {0.5, 0, 0}; Point(3) = {0.42, 0.42, 0};  Point(4) = {0, 0.5, 0};
Point(5) = {1, 0, 0};   Point(6) = {s, s, 0};         Point(7) = {0, 1, 0};
Point(8) = {3, 0, 0};   Point(9) = {3 * s, 3 * s, 0}; Point(10) = {0, 3, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {2, 5}; Line(6) = {3, 6}; Line(7) = {4, 7};
Circle(8) = {5, 1, 6}; Circle(9) = {6, 1, 7};
Line(10) = {5, 8}; Line(11) = {6, 9}; Line(12) = {7, 10};
Circle(13) = {8, 1, 9}; Circle(14) = {9, 1, 10};
Curve Loop(1) = {1, 2, 3, 4};      Plane Surface(1) = {1};
Curve Loop(2) = {5, 8, -6, -2};    Plane Surface(2) = {2};
Curve Loop(3) = {6, 9, -7, -3};    Plane Surface(3) = {3};
Curve Loop(4) = {10, 13, -11, -8}; Plane Surface(4) = {4};
Curve Loop(5) = {9, 12, -14, -11}; Plane Surface(5) = {5}; // clockwise, as users' surfaces may be
Transfinite Curve{1:9, 13, 14} = n + 1;
Transfinite Curve{10:12} = 2 * n + 1;
Transfinite Surface{1:5};
If (quadrilaterals)
  Recombine Surface{1:5};
EndIf
Physical Surface("ball", 1) = {1:3};
Physical Surface("air", 2) = {4, 5};
Physical Curve("outer", 11) = {13, 14};
Physical Curve("equator", 12) = {1, 5, 10};
Physical Curve("axis", 13) = {4, 7, 12};
Physical Curve("skin", 14) = {8, 9};
