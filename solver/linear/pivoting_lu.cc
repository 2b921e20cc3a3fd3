// The LU of Amesos: MUMPS for a large matrix, if Trilinos has it, and otherwise KLU.

#include "solver/linear/preconditioners.h"
#include "solver/linear/row_matrix.h"

#include <Amesos.h>
#include <Amesos_BaseSolver.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
#include <Teuchos_ParameterList.hpp>

#include <cmath>

namespace remanence::internal {
namespace {

class PivotingLU final : public Preconditioner {
public:
  explicit PivotingLU(const RowMatrix &matrix)
      : matrix(matrix),
        map(-1, static_cast<int>(matrix.n_rows()), 0, Epetra_MpiComm(matrix.communicator())),
        copy(Copy, map, 0),
        package(!is_small(matrix) && Amesos().Query("Mumps") ? "Mumps" : "Klu") {
    for_each_row([this](auto... row) { copy.InsertGlobalValues(row...); });
    copy.FillComplete();
    problem.SetOperator(&copy);
    solver.reset(Amesos().Create(package, problem));
    Teuchos::ParameterList settings;
    settings.set("Refactorize", true); // with the earlier pivots, for as long as they are good
    solver->SetParameters(settings);
    solver->SymbolicFactorization();
  }

  bool rebuild() override {
    for_each_row([this](auto... row) { copy.ReplaceGlobalValues(row...); });
    return solver->NumericFactorization() == 0;
  }

  void apply(const double *const b, double *const x) override {
    Epetra_Vector load(Copy, map, const_cast<double *>(b)), solution(View, map, x);
    problem.SetRHS(&load);
    problem.SetLHS(&solution);
    if (solver->Solve() != 0)
      solution.PutScalar(std::nan(""));
  }

  bool is_exact() const override { return true; }
  double rebuilding_cost() const override { return 12; }
  std::string name() const override { return "Amesos " + package; }

private:
  /// With Epetra's arguments: the row, its length, its values and its columns.
  template <typename Visit>
  void for_each_row(const Visit &visit) const {
    std::vector<int> columns;
    std::vector<double> values;
    for (unsigned int row = 0; row < matrix.n_rows(); ++row) {
      columns.clear();
      values.clear();
      matrix.for_each(row, [&](const unsigned int column, const double value) {
        columns.push_back(static_cast<int>(matrix.numbers.global(column)));
        values.push_back(value);
      });
      visit(static_cast<int>(matrix.numbers.global(row)), static_cast<int>(values.size()),
            values.data(), columns.data());
    }
  }

  const RowMatrix &matrix;
  Epetra_Map map;
  Epetra_CrsMatrix copy;
  std::string package;
  Epetra_LinearProblem problem;
  std::unique_ptr<Amesos_BaseSolver> solver;
};

} // namespace

std::unique_ptr<Preconditioner> make_pivoting_lu(const RowMatrix &matrix) {
  return std::make_unique<PivotingLU>(matrix);
}

} // namespace remanence::internal
