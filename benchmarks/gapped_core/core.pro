// The gapped core of meshes/gapped_core.geo with a vector Jiles-Atherton law, for GetDP 3.2.
// Writes probes.txt: time and flux linkage, a row per step.
// With memory = 0 the steel follows its anhysteretic curve instead.
DefineConstant[ steps = 200, periods = 1.25, amps = 8, tol = 1e-6, memory = 1 ];

Group {
  Core = Region[1]; CoilIn = Region[2]; CoilOut = Region[3]; Air = Region[4];
  Outer = Region[10];
  Coils = Region[{CoilIn, CoilOut}];
  Linear = Region[{Coils, Air}];
  Domain = Region[{Linear, Core}];
}

Function {
  mu0 = 4e-7 * Pi;
  steel = {1.6e6, 560, 1200, 0.1, 7e-4}; // Ms, a, k, c, alpha
  // Pairs of B^2 and H / B along the anhysteretic curve.
  reluctivity() = {0, 1 / (mu0 * (1 + 1 / (3 * steel(1) / steel(0) - steel(4))))};
  For i In {1:200}
    x = Sinh[i / 30];
    M = steel(0) * (1 / Tanh[x] - 1 / x);
    H = steel(1) * x - steel(4) * M;
    reluctivity() += {(mu0 * (H + M))^2, H / (mu0 * (H + M))};
  EndFor
  nu[] = InterpolationLinear[SquNorm[$1]]{List[reluctivity]};
  dnu[] = 2 * dInterpolationLinear[SquNorm[$1]]{List[reluctivity]} * SquDyadicProduct[$1];
  turns = 200;
  coil_area = 0.012 * 0.040;
  winding[CoilIn] = Vector[0, 0, turns / coil_area];
  winding[CoilOut] = Vector[0, 0, -turns / coil_area];
  current[] = amps * Sin[2 * Pi * $Time];
}

Constraint { { Name Wall; Case { { Region Outer; Value 0; } } } }
Jacobian { { Name Vol; Case { { Region All; Jacobian Vol; } } } }
Integration {
  { Name One; Case { { Type Gauss; Case { { GeoElement Triangle; NumberOfPoints 1; } } } } }
}

FunctionSpace {
  { Name Potential; Type Form1P;
    BasisFunction {
      { Name w; NameOfCoef a; Function BF_PerpendicularEdge; Support Domain; Entity NodesOf[All]; }
    }
    Constraint { { NameOfCoef a; EntityType NodesOf; NameOfConstraint Wall; } }
  }
  { Name Field; Type Vector;
    BasisFunction {
      { Name x; NameOfCoef hx; Function BF_VolumeX; Support Core; Entity VolumesOf[All]; }
      { Name y; NameOfCoef hy; Function BF_VolumeY; Support Core; Entity VolumesOf[All]; }
    }
  }
}

Formulation {
  { Name Static; Type FemEquation;
    Quantity {
      { Name a; Type Local; NameOfSpace Potential; }
      If (memory)
        { Name ap; Type Local; NameOfSpace Potential; }
        { Name h; Type Local; NameOfSpace Field; }
      EndIf
    }
    Equation {
      Galerkin { [ Dof{d a} / mu0, {d a} ]; In Linear; Jacobian Vol; Integration One; }
      Galerkin { [ -winding[] * current[], {a} ]; In Coils; Jacobian Vol; Integration One; }
      If (memory)
        Galerkin { [ SetVariable[ h_Jiles[{h}[1], {d a}[1], {d a}]{List[steel]} ]{$hnew}, {d a} ];
          In Core; Jacobian Vol; Integration One; }
        Galerkin { JacNL [ dhdb_Jiles[$hnew, {d a}, $hnew - {h}[1]]{List[steel]} * Dof{d a}, {d ap} ];
          In Core; Jacobian Vol; Integration One; }
        Galerkin { [ Dof{h}, {h} ]; In Core; Jacobian Vol; Integration One; }
        Galerkin { [ -$hnew, {h} ]; In Core; Jacobian Vol; Integration One; }
      Else
        Galerkin { [ nu[{d a}] * Dof{d a}, {d a} ]; In Core; Jacobian Vol; Integration One; }
        Galerkin { JacNL [ dnu[{d a}] * Dof{d a}, {d a} ]; In Core; Jacobian Vol; Integration One; }
      EndIf
    }
  }
}

Resolution {
  { Name Sweep;
    System { { Name S; NameOfFormulation Static; } }
    Operation {
      InitSolution[S];
      DeleteFile["probes.txt"];
      TimeLoopTheta[0, periods - 0.5 / steps, 1 / steps, 1] {
        IterativeLoop[50, tol, 1] { GenerateJac[S]; SolveJac[S]; }
        PostOperation[Probes];
      }
    }
  }
}

PostProcessing {
  { Name Fields; NameOfFormulation Static;
    Quantity {
      { Name b; Value { Term { [ {d a} ]; In Domain; Jacobian Vol; } } }
      { Name linkage; Value { Integral { [ winding[] * {a} ]; In Coils; Jacobian Vol; Integration One; } } }
    }
  }
}

PostOperation {
  { Name Probes; NameOfPostProcessing Fields; LastTimeStepOnly;
    Operation {
      Print[ linkage[Coils], OnGlobal, Format TimeTable, File > "probes.txt" ];
    }
  }
}
