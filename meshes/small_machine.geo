// A machine of four poles and four slots, in millimetres, that is small enough for checks.
// quadrants: 4, or 2 or 1 for a sector between the curves "first" and "last".
// gap: 0 for one circle in the air gap, 1 for two of the same radius, 2 for an empty band.
// uneven: 1 gives "last" other nodes than "first", and the stator's circle others than the rotor's.
// turn: the rotor is drawn so many degrees on, which needs two circles.
DefineConstant[ size = 1, quadrants = 4, gap = 0, uneven = 0, quadrilaterals = 0, turn = 0 ];
band = gap == 2 ? 0.4 : 0;
radius() = {6, 10, 11 - band, 11 + band, 12, 15, 20};
coarseness() = {2, 1, 1, 1, 1, 2, 3};
n = 3 * quadrants; // the radial lines cut each quadrant at 20 and 70 degrees
last = quadrants == 4 ? n - 1 : n;
Point(1) = {0, 0, 0, 3 * size};
For c In {0:6}
  circle~{c} = 100 * (c + 1) - (c == 3 && gap == 0 ? 100 : 0);
  If (c != 3 || gap > 0)
    For k In {0:last}
      degrees = 90 * Floor(k / 3) + (k % 3 == 0 ? 0 : k % 3 == 1 ? 20 : 70) + (c < 3 ? turn : 0);
      Point(circle~{c} + k) = {radius(c) * Cos(degrees * Pi / 180), radius(c) * Sin(degrees * Pi / 180), 0,
                               size * coarseness(c) * (uneven && c == 3 ? 0.77 : 1)};
    EndFor
    For k In {0:n - 1}
      Circle(circle~{c} + k) = {circle~{c} + k, 1, circle~{c} + (k + 1) % (last + 1)};
    EndFor
  EndIf
EndFor

first_side() = {};
last_side() = {};
For c In {0:6} // the layer inside circle c
  If (c != 3)
    ray = 1000 + 100 * c;
    For k In {0:last}
      If (c == 0)
        Line(ray + k) = {1, circle~{c} + k};
      Else
        Line(ray + k) = {circle~{c - 1} + k, circle~{c} + k};
      EndIf
    EndFor
    For k In {0:n - 1}
      edges() = {ray + k, circle~{c} + k, -(ray + (k + 1) % (last + 1))};
      If (c > 0)
        edges() += {-(circle~{c - 1} + k)};
      EndIf
      Curve Loop(ray + k) = {edges()};
      Plane Surface(ray + k) = {ray + k};
    EndFor
    first_side() += {ray};
    last_side() += {ray + last};
    n_edges = Ceil((radius(c) - (c > 0 ? radius(c > 0 ? c - 1 : 0) : 0)) / (size * coarseness(c)));
    Transfinite Curve{ray} = n_edges + 1;
    Transfinite Curve{ray + last} = n_edges + 1 + uneven;
  EndIf
EndFor
Mesh.SubdivisionAlgorithm = quadrilaterals;

Physical Surface("hub") = {1000:1000 + n - 1};
Physical Surface("ring") = {1100:1100 + n - 1};
Physical Surface("rotor_air") = {1200:1200 + n - 1};
Physical Surface("stator_air") = {1400:1400 + n - 1};
Physical Surface("stator") = {1500:1500 + n - 1:3, 1502:1500 + n - 1:3, 1600:1600 + n - 1};
Physical Surface("go") = {1501:1500 + n - 1:6};
If (quadrants > 1)
  Physical Surface("return") = {1504:1500 + n - 1:6};
EndIf
Physical Curve("outer") = {700:700 + n - 1};
If (quadrants < 4)
  Physical Curve("first") = {first_side()};
  Physical Curve("last") = {last_side()};
EndIf
