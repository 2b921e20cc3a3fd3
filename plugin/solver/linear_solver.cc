#include "plugin/solver/linear_solver.h"

#include <Amesos.h>
#include <Amesos_BaseSolver.h>
#include <AztecOO.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Vector.h>
#include <Teuchos_ParameterList.hpp>
#include <ml_MultiLevelPreconditioner.h>

#include <cmath>

namespace remanence::internal {

class LinearSolver::Method {
public:
  virtual ~Method() = default;
  virtual bool prepare() = 0;
  virtual bool solve(Epetra_Vector &b, double tolerance, Epetra_Vector &x) = 0;
  virtual std::string name() const = 0;
};

namespace {

/// Whether KLU beats both MUMPS and multigrid. Its fill grows with the entries in a row.
bool is_small(const Epetra_CrsMatrix &matrix) {
  const double n_rows = matrix.NumGlobalRows(), per_row = matrix.NumGlobalNonzeros() / n_rows;
  return n_rows <= (per_row < 12 ? 20'000 : 3'000);
}

class Direct : public LinearSolver::Method {
public:
  explicit Direct(Epetra_CrsMatrix &matrix)
      : package(!is_small(matrix) && Amesos().Query("Mumps") ? "Mumps" : "Klu") {
    problem.SetOperator(&matrix);
    solver.reset(Amesos().Create(package, problem));
    solver->SymbolicFactorization();
  }

  bool prepare() override { return solver->NumericFactorization() == 0; }

  bool solve(Epetra_Vector &b, double /*tolerance*/, Epetra_Vector &x) override {
    problem.SetRHS(&b);
    problem.SetLHS(&x);
    return solver->Solve() == 0;
  }

  std::string name() const override { return "Amesos " + package; }

private:
  std::string package;
  Epetra_LinearProblem problem;
  std::unique_ptr<Amesos_BaseSolver> solver;
};

class Multigrid : public LinearSolver::Method {
public:
  explicit Multigrid(Epetra_CrsMatrix &matrix) : matrix(matrix) {}

  bool prepare() override {
    Teuchos::ParameterList settings;
    ML_Epetra::SetDefaults("SA", settings);
    settings.set("ML output", 0);
    settings.set("smoother: type", "symmetric Gauss-Seidel");
    settings.set("smoother: sweeps", 1);
    settings.set("aggregation: type", "Uncoupled");
    settings.set("aggregation: threshold", 0.02); // keeps iron and air in separate aggregates
    settings.set("eigen-analysis: type", "power-method");
    settings.set("coarse: max size", 1000);
    preconditioner = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(matrix, settings);
    return preconditioner->IsPreconditionerComputed() != 0;
  }

  bool solve(Epetra_Vector &b, const double tolerance, Epetra_Vector &x) override {
    x.PutScalar(0);
    AztecOO gmres(&matrix, &x, &b);
    gmres.SetPrecOperator(preconditioner.get());
    gmres.SetAztecOption(AZ_solver, AZ_gmres);
    gmres.SetAztecOption(AZ_kspace, 60);
    gmres.SetAztecOption(AZ_conv, AZ_rhs);
    gmres.SetAztecOption(AZ_output, AZ_none);
    gmres.SetAztecOption(AZ_diagnostics, AZ_none);
    gmres.Iterate(300, tolerance);
    return gmres.ScaledResidual() <= std::max(10 * tolerance, 1e-2);
  }

  std::string name() const override { return "GMRES with ML"; }

private:
  Epetra_CrsMatrix &matrix;
  std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> preconditioner;
};

} // namespace

LinearSolver::LinearSolver(Epetra_CrsMatrix &matrix, const LinearMethod choice)
    : matrix(matrix), may_fall_back(choice == LinearMethod::automatic && !is_small(matrix)) {
  if (may_fall_back || choice == LinearMethod::iterative)
    method = std::make_unique<Multigrid>(matrix);
  else
    method = std::make_unique<Direct>(matrix);
}

LinearSolver::~LinearSolver() = default;

bool LinearSolver::solve(const double *right_hand_side, const double tolerance, double *solution) {
  const auto on_all = [this](bool succeeded) {
    int own = succeeded ? 1 : 0, all = 0;
    matrix.Comm().MinAll(&own, &all, 1);
    return all == 1;
  };
  Epetra_Vector b(Copy, matrix.RangeMap(), const_cast<double *>(right_hand_side));
  Epetra_Vector x(View, matrix.DomainMap(), solution);
  is_current = is_current || on_all(method->prepare());
  if (is_current && on_all(method->solve(b, tolerance, x)))
    return true;
  if (!may_fall_back)
    return false;
  may_fall_back = is_current = false;
  method = std::make_unique<Direct>(matrix);
  return solve(right_hand_side, tolerance, solution);
}

std::string LinearSolver::name() const {
  return method->name();
}

} // namespace remanence::internal
