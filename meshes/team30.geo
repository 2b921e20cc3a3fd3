// TEAM problem 30a, in millimetres: an induction motor with a solid rotor and six windings.
// The circles are cut at the windings' edges into twelve arcs, of 45 and 15 degrees by turns.
// With parted = 1, a circle in the middle of the gap leaves "rotor_air" inside it.
DefineConstant[ size = 3, parted = 0 ];
radius() = {20, 30, 32, 52, 57, 65, 31};
coarseness() = {1, 1, 1, 2, 2, 2, 1};
Point(1) = {0, 0, 0};
For c In {0:5 + parted}
  first = 100 * (c + 1);
  For k In {0:11}
    angle = (60 * Floor(k / 2) + 45 * (k % 2) - 22.5) * Pi / 180;
    Point(first + k) = {radius(c) * Cos(angle), radius(c) * Sin(angle), 0, size * coarseness(c)};
  EndFor
  For k In {0:11}
    Circle(first + k) = {first + k, 1, first + (k + 1) % 12};
  EndFor
  Curve Loop(first) = {first:first + 11};
EndFor
For k In {0:11}
  Line(1 + k) = {300 + k, 400 + k};
EndFor
For k In {0:11}
  Curve Loop(1 + k) = {1 + k, 400 + k, -(1 + (k + 1) % 12), -(300 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor
Plane Surface(100) = {100};
Plane Surface(200) = {200, 100};
Plane Surface(300) = {300, parted ? 700 : 200};
Plane Surface(500) = {500, 400};
Plane Surface(600) = {600, 500};

Physical Surface("hub") = {100};
Physical Surface("shell") = {200};
Physical Surface("stator") = {500};
Physical Surface("air") = {300, 600, 2:12:2};
If (parted)
  Plane Surface(700) = {700, 200};
  Physical Surface("rotor_air") = {700};
EndIf
For k In {0:5}
  Physical Surface(Sprintf("at_%g", 60 * k)) = {1 + 2 * k};
EndFor
Physical Curve("outer") = {600:611};
