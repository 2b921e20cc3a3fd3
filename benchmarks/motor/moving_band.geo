// One pole of the motor for GetDP, whose moving band needs the rotor's edge all the way round.
DefineConstant[ band = 0.15 ];
Include "../../meshes/motor.geo";
nodes_in_pitch = 61; // a quarter of a degree apart, since the band is of first order
Transfinite Curve{stator_edge(), rotor_edge()} = nodes_in_pitch;
Physical Curve("stator_edge", 20) = stator_edge();
Physical Curve("rotor_edge_1", 21) = rotor_edge();
For p In {1:poles - 1}
  copy() = Rotate{{0, 0, 1}, {0, 0, 0}, p * pole} { Duplicata{ Curve{rotor_edge()}; } };
  Transfinite Curve{copy()} = nodes_in_pitch;
  Physical Curve(Sprintf("rotor_edge_%g", p + 1), 21 + p) = copy();
EndFor
Mesh.ScalingFactor = 1e-3;
Mesh.MshFileVersion = 2.2;
