// One pole of meshes/motor.geo, meshed by moving_band.geo, for GetDP 3.2.
// The rotor takes `steps` positions, from `first` in steps of `step` degrees. The phases carry
// `amps` at their peak, in step with their EMF. Each position adds to results.txt the whole
// machine's torque, by Arkkio's integral over the band, and the linkages of A, B and C.
DefineConstant[ first = 0.125, step = 0.5, steps = 2, amps = 0, tol = 1e-5 ];
depth = 0.08; turns = 20; poles = 4;
band = 0.00015;

Group {
  Magnets = Region[2]; Steel = Region[{1, 5, 6}]; Between = Region[30];
  For k In {1:6}
    Slot~{k} = Region[{(100 + k)}];
  EndFor
  Slots = Region[{101:106}];
  Walls = Region[11]; Start = Region[12]; End = Region[13];
  StatorEdge = Region[20]; RotorEdges = Region[{21:24}];
  For p In {1:poles}
    RotorEdge~{p} = Region[{(20 + p)}];
  EndFor
  Rotor = Region[{1, 2, 3, RotorEdges}];
  Band = MovingBand2D[Between, StatorEdge, RotorEdges, poles];
  Air = Region[{3, 4, Slots, Between}];
  Domain = Region[{Air, Magnets, Steel}];
  Meshed = Region[{1:6, Slots}];
  Edges = Region[{Walls, Start, End, StatorEdge, RotorEdges}];
}

Function {
  mu0 = 4e-7 * Pi;
  // Pairs of B^2 and H / B, for J = 2 T * 2 / pi * atan(H / (200 A/m)).
  reluctivity() = {0, 1 / (mu0 + 4 / Pi / 200)};
  For i In {1:1200}
    H = 200 * Sinh[i / 120];
    B = mu0 * H + 4 / Pi * Atan[H / 200];
    reluctivity() += {B^2, H / B};
  EndFor
  nu[Steel] = InterpolationLinear[SquNorm[$1]]{List[reluctivity]};
  dnu[] = 2 * dInterpolationLinear[SquNorm[$1]]{List[reluctivity]} * SquDyadicProduct[$1];
  nu[Air] = 1 / mu0;
  nu[Magnets] = 1 / (1.05 * mu0);
  radial[] = XYZ[] / Norm[XYZ[]];
  tangential[] = Vector[0, 0, 1] /\ radial[];
  remanence[] = 1.2 * radial[];

  // The coil sides in each slot: A+ A+ C- C- B+ B+ over A+ C- C- B+ B+ A-.
  sides_1() = {2, 1, 0, 0, 0, -1};
  sides_2() = {0, 0, 0, 1, 2, 1};
  sides_3() = {0, -1, -2, -1, 0, 0};
  For k In {1:6}
    For j In {1:3}
      winding~{j}[Slot~{k}] = Vector[0, 0, turns * sides~{j}(k - 1) / SurfaceArea[]{100 + k}];
    EndFor
  EndFor
  // $Time counts the positions. The EMF of A peaks at 52.5 degrees.
  angle[] = (first + ($Time - 1) * step) * Pi / 180;
  For j In {1:3}
    current~{j}[] = amps * Cos[2 * (angle[] - 52.5 * Pi / 180) - (j - 1) * 2 * Pi / 3];
  EndFor
  density[] = winding_1[] * current_1[] + winding_2[] * current_2[] + winding_3[] * current_3[];
  turned[] = Vector[X[] * Cos[$1] - Y[] * Sin[$1], X[] * Sin[$1] + Y[] * Cos[$1], 0];
}

Constraint {
  { Name Sides;
    Case {
      { Region Walls; Value 0; }
      { Region End; SubRegion Region[{Walls, RotorEdge_1}]; Type Link;
        RegionRef Start; SubRegionRef Region[{Walls, RotorEdge_1}];
        Coefficient -1; Function Vector[Y[], -X[], 0]; }
      For p In {2:poles}
        { Region RotorEdge~{p}; SubRegion RotorEdge~{p % poles + 1}; Type Link;
          RegionRef RotorEdge~{p - 1}; SubRegionRef RotorEdge~{p};
          Coefficient -1; Function Vector[Y[], -X[], 0]; }
      EndFor
    }
  }
}
Jacobian { { Name Vol; Case { { Region RotorEdges; Jacobian Sur; } { Region All; Jacobian Vol; } } } }
Integration {
  { Name Gauss3; Case { { Type Gauss; Case {
    { GeoElement Triangle; NumberOfPoints 3; } { GeoElement Line; NumberOfPoints 1; } } } } }
}

FunctionSpace {
  { Name Potential; Type Form1P;
    BasisFunction {
      { Name w; NameOfCoef a; Function BF_PerpendicularEdge; Support Region[{Domain, RotorEdges}];
        Entity NodesOf[All]; }
      // Second order, but for the band and the edges that are linked or fixed.
      { Name w2; NameOfCoef a2; Function BF_PerpendicularEdge_2E; Support Meshed;
        Entity EdgesOf[Meshed, Not Edges]; }
    }
    Constraint { { NameOfCoef a; EntityType NodesOf; NameOfConstraint Sides; } }
  }
}

Formulation {
  { Name Static; Type FemEquation;
    Quantity { { Name a; Type Local; NameOfSpace Potential; } }
    Equation {
      Galerkin { [ nu[{d a}] * Dof{d a}, {d a} ]; In Domain; Jacobian Vol; Integration Gauss3; }
      Galerkin { JacNL [ dnu[{d a}] * Dof{d a}, {d a} ]; In Steel; Jacobian Vol; Integration Gauss3; }
      Galerkin { [ -nu[] * remanence[], {d a} ]; In Magnets; Jacobian Vol; Integration Gauss3; }
      Galerkin { [ -density[], {a} ]; In Slots; Jacobian Vol; Integration Gauss3; }
      // It adds nothing, but gives the nodes beyond the pole their unknowns.
      Galerkin { [ 0 * Dof{a}, {a} ]; In RotorEdges; Jacobian Vol; Integration Gauss3; }
    }
  }
}

Resolution {
  { Name Sweep;
    System { { Name S; NameOfFormulation Static; } }
    Operation {
      DeleteFile["results.txt"];
      InitMovingBand2D[Band];
      ChangeOfCoordinates[NodesOf[Rotor], turned[(first - step) * Pi / 180]];
      MeshMovingBand2D[Band];
      InitSolution[S];
      TimeLoopTheta[0, steps - 0.5, 1, 1] {
        ChangeOfCoordinates[NodesOf[Rotor], turned[step * Pi / 180]];
        MeshMovingBand2D[Band];
        IterativeLoop[60, tol, 1] { GenerateJac[S]; SolveJac[S]; }
        PostOperation[Results];
      }
    }
  }
}

PostProcessing {
  { Name Fields; NameOfFormulation Static;
    Quantity {
      { Name torque; Value { Integral {
        [ poles * depth * Norm[XYZ[]] * ({d a} * radial[]) * ({d a} * tangential[]) /
          (mu0 * band) ];
        In Between; Jacobian Vol; Integration Gauss3; } } }
      For j In {1:3}
        { Name linkage~{j}; Value { Integral {
          [ poles * depth * winding~{j}[] * {a} ]; In Slots; Jacobian Vol; Integration Gauss3; } } }
      EndFor
    }
  }
}

PostOperation {
  { Name Results; NameOfPostProcessing Fields; LastTimeStepOnly;
    Operation {
      Print[ torque[Between], OnGlobal, Format TimeTable, File > "results.txt" ];
      For j In {1:3}
        Print[ linkage~{j}[Slots], OnGlobal, Format TimeTable, File > "results.txt" ];
      EndFor
    }
  }
}
