// A pot relay with its armature closed, in millimetres. The axis is y, on the left. The cells of
// each block shrink towards its edges, where the eddy currents start.
//
//   air       air       air       air
//   armature  armature  armature  air
//   air       air       air       air     the gap
//   yoke      slug      yoke      air
//   yoke      winding   yoke      air
//   yoke      yoke      yoke      air
//   air       air       air       air
DefineConstant[ gap = 0.01, n = 6 ];
x() = {0, 5, 13, 14, 40};
y() = {-25, 0, 3, 17, 23, 23 + gap, 26 + gap, 50};
For i In {0:4}
  For j In {0:7}
    tag = 1 + i + 10 * j;
    Point(tag) = {x(i), y(j), 0};
    If (i > 0)
      Line(tag) = {tag - 1, tag};
      If (i == 1)
        Transfinite Curve{tag} = n + 1 Using Progression 0.1^(1 / n);
      ElseIf (i == 4)
        Transfinite Curve{tag} = n / 2 + 1 Using Progression 100^(1 / n);
      Else
        Transfinite Curve{tag} = n + 1 Using Bump 0.3;
      EndIf
    EndIf
    If (j > 0)
      Line(100 + tag) = {tag - 10, tag};
      If (j == 1 || j == 7)
        Transfinite Curve{100 + tag} = n / 2 + 1 Using Progression 100^((j == 1 ? -1 : 1) / n);
      ElseIf (j == 5)
        Transfinite Curve{100 + tag} = 3;
      Else
        Transfinite Curve{100 + tag} = n + 1 Using Bump 0.2;
      EndIf
    EndIf
    If (i > 0 && j > 0)
      Curve Loop(tag) = {tag - 10, 100 + tag, -tag, -(99 + tag)};
      Plane Surface(tag) = {tag};
    EndIf
  EndFor
EndFor
Transfinite Surface{:};
Recombine Surface{:};

Physical Surface("yoke") = {22:24, 32, 34, 42, 44};
Physical Surface("winding") = {33};
Physical Surface("slug") = {43};
Physical Surface("armature") = {62:64};
Physical Surface("air") = {12:14, 52:54, 72:74, 15:75:10};
Physical Curve("outer") = {2:5, 72:75, 115:175:10};
