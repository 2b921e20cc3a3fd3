// TEAM problem 20 for GetDP 3.2, on meshes/team20.geo. As in case.toml, H = T - grad phi with phi of
// second order, and the force is by virtual work. steel.pro must list pairs of H and B as `table`.
// Writes force.txt: the step and the force on the quarter of the pole along z, a row per step.
DefineConstant[ steps = 4, tol = 1e-16 ];
Include "steel.pro";

Group {
  Yoke = Region[1]; Pole = Region[2]; Air = Region[3];
  Steel = Region[{Yoke, Pole}];
  Domain = Region[{Steel, Air}];
}

Function {
  mu0 = 4e-7 * Pi;
  one[] = TensorDiag[1, 1, 1];
  mu[] = InterpolationAkima[Norm[$1] + 1e-6]{List[table]} / (Norm[$1] + 1e-6);
  bend[] = (dInterpolationAkima[Norm[$1] + 1e-6]{List[table]} - mu[$1]) * SquDyadicProduct[$1] /
           (SquNorm[$1] + 1e-12);

  // The share of the turns that go round a point of the plan, and its gradient.
  outward[] = Vector[Max[X[] - 0.0145, 0], Max[Y[] - 0.0145, 0], 0];
  share[] = Max[0, Min[1, (0.023 - Norm[outward[]]) / 0.018]];
  slope[] = Fabs[Norm[outward[]] - 0.014] < 0.009 ? -Unit[outward[]] / 0.018 : Vector[0, 0, 0];
  // T is uniform over the whole pole and zero in the yoke, so that grad phi can cancel it there.
  // Its second part moves the current from the pole's height to the coil's.
  climb[] = Max[0, Min[1, (Z[] - $1) / $2]];
  loads() = {0, 0, 1, 1000, 2, 3000, 3, 4500, 4, 5000, 5, 5000};
  ampere_turns[] = InterpolationLinear[$Time]{List[loads]};
  T[Yoke] = Vector[0, 0, 0];
  T[Pole] = Vector[0, 0, ampere_turns[] / 0.0985];
  T[Air] = ampere_turns[] * (Vector[0, 0, Z[] > 0.0265 && Z[] < 0.125 ? share[] / 0.0985 : 0] +
                             (climb[0.0265, 0.0985] - climb[0.0267, 0.0966]) * slope[]);
  stress[] = mu0 * (SquDyadicProduct[$1] - SquNorm[$1] / 2 * one[]);
  shares() = {1, 0.5, 0.25, 0.1, 0.03};
}

Jacobian { { Name Vol; Case { { Region All; Jacobian Vol; } } } }
Integration {
  { Name Four; Case { { Type Gauss; Case { { GeoElement Tetrahedron; NumberOfPoints 4; } } } } }
}
Constraint { { Name Moved; Case { { Region Pole; Value 1; } } } }

FunctionSpace {
  { Name Potential; Type Form0;
    BasisFunction {
      { Name n; NameOfCoef pn; Function BF_Node; Support Domain; Entity NodesOf[All]; }
      { Name e; NameOfCoef pe; Function BF_Node_2E; Support Domain; Entity EdgesOf[All]; }
    }
  }
  { Name Weight; Type Form0;
    BasisFunction {
      { Name n; NameOfCoef g; Function BF_GroupOfNodes; Support Domain; Entity GroupsOfNodesOf[Pole]; }
    }
    Constraint { { NameOfCoef g; EntityType GroupsOfNodesOf; NameOfConstraint Moved; } }
  }
}

Formulation {
  { Name Static; Type FemEquation;
    Quantity {
      { Name phi; Type Local; NameOfSpace Potential; }
      { Name g; Type Local; NameOfSpace Weight; }
    }
    Equation {
      Galerkin { [ mu0 * Dof{d phi}, {d phi} ]; In Air; Jacobian Vol; Integration Four; }
      Galerkin { [ -mu0 * T[], {d phi} ]; In Air; Jacobian Vol; Integration Four; }
      Galerkin { [ mu[T[] - {d phi}] * Dof{d phi}, {d phi} ];
        In Steel; Jacobian Vol; Integration Four; }
      Galerkin { [ -mu[T[] - {d phi}] * T[], {d phi} ]; In Pole; Jacobian Vol; Integration Four; }
      Galerkin { JacNL [ bend[T[] - {d phi}] * Dof{d phi}, {d phi} ];
        In Steel; Jacobian Vol; Integration Four; }
      // No boundary sets the potential's constant, so this does.
      Galerkin { [ 1e-3 * mu0 * Dof{phi}, {phi} ]; In Pole; Jacobian Vol; Integration Four; }
      Galerkin { [ 0 * Dof{g}, {g} ]; In Pole; Jacobian Vol; Integration Four; }
    }
  }
}

Resolution {
  { Name Sweep;
    System { { Name S; NameOfFormulation Static; } }
    Operation {
      InitSolution[S];
      DeleteFile["force.txt"];
      TimeLoopTheta[0, steps - 0.5, 1, 1] {
        IterativeLoop[50, tol, 1] { GenerateJac[S]; SolveJac_AdaptRelax[S, List[shares], 0]; }
        PostOperation[Force];
      }
    }
  }
}

PostProcessing {
  { Name Fields; NameOfFormulation Static;
    Quantity {
      { Name force; Value { Integral { [ -CompZ[stress[T[] - {d phi}] * {d g}] ];
        In Air; Jacobian Vol; Integration Four; } } }
    }
  }
}

PostOperation {
  { Name Force; NameOfPostProcessing Fields; LastTimeStepOnly;
    Operation { Print[ force[Air], OnGlobal, Format TimeTable, File > "force.txt" ]; }
  }
}
