#include "solver/linear/preconditioners.h"

#include <Amesos.h>
#include <Amesos_BaseSolver.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_InvOperator.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_MultiVector.h>
#include <Teuchos_ParameterList.hpp>
#include <ml_MultiLevelPreconditioner.h>

namespace remanence::internal {
namespace {

/// Epetra_InvOperator lends it the matrix's maps.
class SparseLU final : public Preconditioner, private Epetra_InvOperator {
public:
  explicit SparseLU(Epetra_CrsMatrix &matrix)
      : Epetra_InvOperator(&matrix),
        package(!is_small(matrix) && Amesos().Query("Mumps") ? "Mumps" : "Klu") {
    problem.SetOperator(&matrix);
    solver.reset(Amesos().Create(package, problem));
    Teuchos::ParameterList settings;
    settings.set("Refactorize", true); // with the earlier pivots, for as long as they are good
    solver->SetParameters(settings);
    solver->SymbolicFactorization();
  }

  bool rebuild() override { return solver->NumericFactorization() == 0; }
  Epetra_Operator &inverse() override { return *this; }
  bool is_exact() const override { return true; }
  std::string name() const override { return "Amesos " + package; }

private:
  int ApplyInverse(const Epetra_MultiVector &b, Epetra_MultiVector &x) const override {
    Epetra_MultiVector copy(b); // AztecOO may pass one vector as both
    problem.SetRHS(&copy);
    problem.SetLHS(&x);
    return solver->Solve();
  }

  std::string package;
  mutable Epetra_LinearProblem problem;
  std::unique_ptr<Amesos_BaseSolver> solver;
};

class Multigrid final : public Preconditioner {
public:
  explicit Multigrid(Epetra_CrsMatrix &matrix) : matrix(matrix) {}

  bool rebuild() override {
    Teuchos::ParameterList settings;
    ML_Epetra::SetDefaults("SA", settings);
    settings.set("ML output", 0);
    settings.set("smoother: type", "symmetric Gauss-Seidel");
    settings.set("smoother: sweeps", 1);
    settings.set("aggregation: type", "Uncoupled");
    settings.set("aggregation: threshold", 0.02); // keeps iron and air in separate aggregates
    settings.set("eigen-analysis: type", "power-method");
    settings.set("coarse: max size", 1000);
    hierarchy.reset(); // two at once would be the run's peak of memory
    hierarchy = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(matrix, settings);
    return hierarchy->IsPreconditionerComputed() != 0;
  }

  Epetra_Operator &inverse() override { return *hierarchy; }
  bool is_exact() const override { return false; }
  std::string name() const override { return "GMRES with ML"; }

private:
  Epetra_CrsMatrix &matrix;
  std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> hierarchy;
};

} // namespace

bool is_small(const Epetra_CrsMatrix &matrix) {
  // The fill of the factors grows with the entries in a row.
  const double n_rows = matrix.NumGlobalRows(), per_row = matrix.NumGlobalNonzeros() / n_rows;
  return n_rows <= (per_row < 12 ? 20'000 : 3'000);
}

std::unique_ptr<Preconditioner> make_sparse_lu(Epetra_CrsMatrix &matrix) {
  return std::make_unique<SparseLU>(matrix);
}

std::unique_ptr<Preconditioner> make_multigrid(Epetra_CrsMatrix &matrix) {
  return std::make_unique<Multigrid>(matrix);
}

} // namespace remanence::internal
