// A machine with four surface magnets and 24 slots, in mm. The shaft is left out.
// `sectors` is 4 for one pole, 2 for two, or 1 for the whole machine; `size` scales all cells.
// Rotor and stator share a circle in the gap, unless `band` leaves that width empty between them.
// Every slot pitch has the same mesh, and so has every pole, so that the mesh itself does not cog.
// A Gmsh without ANN warns as it copies them, to no effect.
DefineConstant[ sectors = 4, size = 1, band = 0 ];
slots = 24; poles = 4;
shaft = 12; hub = 31; rotor = 34; bore = 35; tip = 35.8; shoulder = 36.8; bottom = 49; outer = 62;
tooth = 5; opening = 2.2;
cover = 0.8; // the share of a pole that its magnet covers

pitch = 2 * Pi / slots; pole = 2 * Pi / poles;
n_slots = slots / sectors; n_poles = poles / sectors; per_pole = slots / poles;
fine = 0.12 * size; gap = 0.75 * size; medium = 2 * size; coarse = 4 * size;
nodes_in_pitch = Ceil(26 / size) + 1; // on the circle; cells wider than the gap would ripple
Point(1) = {0, 0, 0, coarse};

// The rays through the middle of the teeth. In a whole machine the last is the first.
radii() = {(rotor + bore + band) / 2, bore, bottom, outer, (rotor + bore - band) / 2};
sizes() = {gap, gap, medium, coarse, gap};
For k In {0:n_slots - (sectors == 1)}
  s = 100 * (k + 1);
  For i In {0:3 + (band > 0)}
    Point(s + i) = {radii(i) * Cos(k * pitch), radii(i) * Sin(k * pitch), 0, sizes(i)};
  EndFor
  For i In {0:2}
    Line(s + i) = {s + i, s + i + 1};
  EndFor
EndFor

radii() = {bore, tip, shoulder, bottom};
sizes() = {fine, gap, 0.6 * medium, medium};
angles() = {Asin(opening / 2 / bore), Asin(opening / 2 / tip),
            pitch / 2 - Asin(tooth / 2 / shoulder), pitch / 2 - Asin(tooth / 2 / bottom)};
For k In {0:n_slots - 1}
  s = 100 * (k + 1); next = 100 * ((k + 1) % slots + 1);
  For side In {0:1} // the slot's two flanks, and the half teeth beside them
    f = s + 10 * (side + 1); ray = side ? next : s;
    For i In {0:3}
      angle = (k + 0.5) * pitch + (2 * side - 1) * angles(i);
      Point(f + i) = {radii(i) * Cos(angle), radii(i) * Sin(angle), 0, sizes(i)};
    EndFor
    For i In {0:2}
      Line(f + i) = {f + i, f + i + 1};
    EndFor
    Circle(f + 3) = {ray + 1, 1, f};
    Circle(f + 4) = {f + 3, 1, ray + 2};
    Curve Loop(s + side) = {f + 3, f, f + 1, f + 2, f + 4, -(ray + 1)};
  EndFor
  Circle(s + 30) = {s, 1, next};
  Line(s + 31) = {s + 11, s + 21};
  Circle(s + 32) = {s + 13, 1, s + 23};
  Circle(s + 33) = {s + 3, 1, next + 3};
  Curve Loop(s + 2) = {s + 11, s + 12, s + 32, -(s + 22), -(s + 21), -(s + 31)};
  Curve Loop(s + 3) = {s + 2, s + 33, -(next + 2), -(s + 24), -(s + 32), s + 14};
  Curve Loop(s + 4) = {s, s + 13, s + 10, s + 31, -(s + 20), -(s + 23), -next, -(s + 30)};
  For i In {0:4}
    Plane Surface(s + i) = {s + i};
  EndFor
  If (band > 0)
    Circle(s + 34) = {s + 4, 1, next + 4};
  EndIf
  stator_edge(k) = s + 30; rotor_edge(k) = s + (band > 0 ? 34 : 30); rim(k) = s + 33;
  teeth(2 * k) = s; teeth(2 * k + 1) = s + 1; yoke(k) = s + 3; stator_air(k) = s + 4;
  Physical Surface(Sprintf("slot_%g", k + 1), 101 + k) = {s + 2};
EndFor
Transfinite Curve{stator_edge(), rotor_edge()} = nodes_in_pitch;

// The rays between the magnets.
For p In {0:n_poles - (sectors == 1)}
  r = 10000 + 100 * p;
  Point(r) = {shaft * Cos(p * pole), shaft * Sin(p * pole), 0, coarse};
  Point(r + 1) = {hub * Cos(p * pole), hub * Sin(p * pole), 0, 0.6 * medium};
  Line(r) = {r, r + 1};
  Line(r + 1) = {r + 1, 100 * (p * per_pole + 1) + (band > 0 ? 4 : 0)};
EndFor
For p In {0:n_poles - 1}
  r = 10000 + 100 * p; next = 10000 + 100 * ((p + 1) % poles);
  For side In {0:1}
    f = r + 10 * (side + 1); angle = (p + 0.5 + (side - 0.5) * cover) * pole;
    Point(f) = {hub * Cos(angle), hub * Sin(angle), 0, gap};
    Point(f + 1) = {rotor * Cos(angle), rotor * Sin(angle), 0, fine};
    Line(f) = {f, f + 1};
  EndFor
  angle = (p + 0.5) * pole;
  Point(r + 30) = {hub * Cos(angle), hub * Sin(angle), 0, medium};
  Point(r + 31) = {rotor * Cos(angle), rotor * Sin(angle), 0, 1.3 * gap};
  Circle(r + 30) = {r, 1, next};
  Circle(r + 31) = {r + 1, 1, r + 10};
  Circle(r + 32) = {r + 10, 1, r + 30};
  Circle(r + 33) = {r + 30, 1, r + 20};
  Circle(r + 34) = {r + 20, 1, next + 1};
  Circle(r + 35) = {r + 11, 1, r + 31};
  Circle(r + 36) = {r + 31, 1, r + 21};
  Curve Loop(r) = {r, r + 31:r + 34, -next, -(r + 30)};
  Curve Loop(r + 1) = {r + 10, r + 35, r + 36, -(r + 20), -(r + 33), -(r + 32)};
  Curve Loop(r + 2) = {r + 1, rotor_edge({p * per_pole:(p + 1) * per_pole - 1}), -(next + 1),
                       -(r + 34), r + 20, -(r + 36), -(r + 35), -(r + 10), -(r + 31)};
  For i In {0:2}
    Plane Surface(r + i) = {r + i};
  EndFor
  rotor_iron(p) = r; magnets(p) = r + 1; rotor_air(p) = r + 2; hole(p) = r + 30;
EndFor

For k In {1:n_slots - 1}
  For i In {0:4}
    Periodic Surface{100 * (k + 1) + i} = {100 + i} Rotate{{0, 0, 1}, {0, 0, 0}, k * pitch};
  EndFor
EndFor
For p In {1:n_poles - 1}
  For i In {0:2}
    Periodic Surface{10000 + 100 * p + i} = {10000 + i} Rotate{{0, 0, 1}, {0, 0, 0}, p * pole};
  EndFor
EndFor

Physical Surface("rotor_iron", 1) = rotor_iron();
Physical Surface("magnets", 2) = magnets();
Physical Surface("rotor_air", 3) = rotor_air();
Physical Surface("stator_air", 4) = stator_air();
Physical Surface("teeth", 5) = teeth();
Physical Surface("yoke", 6) = yoke();
Physical Curve("walls", 11) = {rim(), hole()};
If (sectors > 1)
  s = 100 * (n_slots + 1); r = 10000 + 100 * n_poles;
  Physical Curve("start", 12) = {100:102, 10000, 10001};
  Physical Curve("end", 13) = {s:s + 2, r, r + 1};
EndIf
