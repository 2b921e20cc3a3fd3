#include "solver/linear/linear_solver.h"

#include <AztecOO.h>
#include <Epetra_Comm.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_InvOperator.h>
#include <Epetra_Vector.h>

#include <cmath>
#include <utility>

namespace remanence::internal {
namespace {

/// In GMRES iterations; it is about the same for the LU and for multigrid.
constexpr double rebuilding_cost = 12;
/// With a new preconditioner, before GMRES counts as stalled.
constexpr double most_iterations = 600;

/// Epetra_InvOperator lends it the matrix's maps.
class MatrixWithDenseParts final : public Epetra_InvOperator {
public:
  MatrixWithDenseParts(Epetra_CrsMatrix &matrix, const std::vector<LinearSolver::DensePart> &parts)
      : Epetra_InvOperator(&matrix), parts(parts) {}

  int Apply(const Epetra_MultiVector &x, Epetra_MultiVector &product) const override {
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization)
    const Epetra_MultiVector copy(x); // AztecOO may pass one vector as both
    const int status = Operator()->Apply(copy, product);
    for (const LinearSolver::DensePart &part : parts)
      part(copy[0], product[0]);
    return status;
  }

private:
  const std::vector<LinearSolver::DensePart> &parts;
};

} // namespace

LinearSolver::LinearSolver(Epetra_CrsMatrix &matrix, const LinearMethod choice)
    : matrix(matrix), may_fall_back(choice == LinearMethod::automatic && !is_small(matrix)) {
  preconditioner = may_fall_back || choice == LinearMethod::iterative ? make_multigrid(matrix)
                                                                      : make_sparse_lu(matrix);
}

bool LinearSolver::solve(const double *right_hand_side, const double tolerance, double *solution) {
  Epetra_Vector b(Copy, matrix.RangeMap(), const_cast<double *>(right_hand_side));
  Epetra_Vector x(View, matrix.DomainMap(), solution);
  if ((!is_current && solve_with_old(b, tolerance, x)) || solve_with_new(b, tolerance, x))
    return true;
  wasted = HUGE_VAL;
  if (!std::exchange(may_fall_back, false))
    return false;
  is_current = false;
  preconditioner = make_sparse_lu(matrix);
  return solve_with_new(b, tolerance, x);
}

bool LinearSolver::solve_with_old(Epetra_Vector &b, const double tolerance, Epetra_Vector &x) {
  if (wasted >= rebuilding_cost)
    return false;
  const double expected = -std::log10(tolerance) * iterations_per_digit;
  const Outcome outcome = iterate(b, tolerance, expected + rebuilding_cost, x);
  wasted += std::max(0.0, outcome.n_iterations - expected - 1);
  return outcome.reduction <= tolerance;
}

bool LinearSolver::solve_with_new(Epetra_Vector &b, const double tolerance, Epetra_Vector &x) {
  if (!is_current && !on_all_ranks(preconditioner->rebuild()))
    return false;
  is_current = true;
  wasted = iterations_per_digit = 0;
  if (preconditioner->is_exact() && dense_parts.empty())
    return on_all_ranks(preconditioner->inverse().ApplyInverse(b, x) == 0);
  const Outcome outcome = iterate(b, tolerance, most_iterations, x);
  iterations_per_digit = outcome.n_iterations / std::max(0.5, -std::log10(outcome.reduction));
  return outcome.reduction <= tolerance;
}

LinearSolver::Outcome LinearSolver::iterate(Epetra_Vector &b, const double tolerance,
                                            const double max_iterations, Epetra_Vector &x) {
  const int limit = static_cast<int>(std::ceil(max_iterations));
  x.PutScalar(0);
  MatrixWithDenseParts sum(matrix, dense_parts);
  AztecOO gmres(&matrix, &x, &b);
  if (!dense_parts.empty())
    gmres.SetUserOperator(&sum);
  gmres.SetPrecOperator(&preconditioner->inverse());
  gmres.SetAztecOption(AZ_solver, AZ_gmres);
  gmres.SetAztecOption(AZ_kspace, std::min(limit, 60));
  gmres.SetAztecOption(AZ_orthog, AZ_single_modified);
  gmres.SetAztecOption(AZ_conv, AZ_rhs);
  gmres.SetAztecOption(AZ_output, AZ_none);
  gmres.SetAztecOption(AZ_diagnostics, AZ_none);
  gmres.Iterate(limit, tolerance);
  return {static_cast<double>(gmres.NumIters()), gmres.ScaledResidual()};
}

bool LinearSolver::on_all_ranks(const bool succeeded) const {
  int own = succeeded ? 1 : 0, all = 0;
  matrix.Comm().MinAll(&own, &all, 1);
  return all == 1;
}

} // namespace remanence::internal
