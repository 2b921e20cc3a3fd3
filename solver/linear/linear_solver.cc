#include "solver/linear/linear_solver.h"

#include "parallel/collective.h"
#include "solver/linear/gmres.h"
#include "solver/linear/row_matrix.h"

#include <utility>

namespace remanence::internal {
namespace {

/// With a new preconditioner, before GMRES counts as stalled.
constexpr double most_iterations = 600;

} // namespace

LinearSolver::LinearSolver(const RowMatrix &matrix, const LinearMethod method)
    : matrix(matrix), gmres(std::make_unique<Gmres>(matrix)) {
  if (method != LinearMethod::iterative && is_small(matrix)) {
    preconditioner = make_frontal_lu(matrix);
    may_fall_back = true;
  } else {
    preconditioner =
        method == LinearMethod::direct ? make_pivoting_lu(matrix) : make_multigrid(matrix);
    may_fall_back = method == LinearMethod::automatic;
  }
}

LinearSolver::~LinearSolver() = default;

void LinearSolver::add_dense_part(DensePart part) {
  gmres->dense_parts.push_back(std::move(part));
}

void LinearSolver::forget() {
  gmres->dense_parts.clear();
  wasted = HUGE_VAL;
}

std::string LinearSolver::name() const {
  return preconditioner->name();
}

bool LinearSolver::solve(const double *const b, const double tolerance, double *const x) {
  const bool tries_old = !is_current && wasted < preconditioner->rebuilding_cost();
  if ((tries_old && solve_with_old(b, tolerance, x)) || solve_with_new(b, tolerance, !tries_old, x))
    return true;
  wasted = HUGE_VAL;
  if (!std::exchange(may_fall_back, false))
    return false;
  is_current = false;
  preconditioner.reset();
  preconditioner = make_pivoting_lu(matrix);
  return solve_with_new(b, tolerance, true, x);
}

bool LinearSolver::solve_with_old(const double *const b, const double tolerance, double *const x) {
  const double expected = -std::log10(tolerance) * iterations_per_digit;
  const Gmres::Outcome outcome = gmres->solve(
      *preconditioner, b, tolerance, expected + preconditioner->rebuilding_cost(), true, x);
  wasted += std::max(0.0, outcome.n_iterations - expected - 1);
  return outcome.reduction <= tolerance;
}

bool LinearSolver::solve_with_new(const double *const b, const double tolerance,
                                  const bool starts_at_zero, double *const x) {
  if (!is_current && !on_all_ranks(preconditioner->rebuild()))
    return false;
  is_current = true;
  wasted = 0;
  if (preconditioner->is_exact() && gmres->dense_parts.empty()) {
    iterations_per_digit = 0;
    preconditioner->apply(b, x);
    return on_all_ranks(
        std::all_of(x, x + matrix.n_rows(), [](double v) { return std::isfinite(v); }));
  }
  const Gmres::Outcome outcome =
      gmres->solve(*preconditioner, b, tolerance, most_iterations, starts_at_zero, x);
  if (starts_at_zero)
    iterations_per_digit = outcome.n_iterations / std::max(0.5, -std::log10(outcome.reduction));
  return outcome.reduction <= tolerance;
}

bool LinearSolver::on_all_ranks(const bool succeeded) const {
  return !on_any_rank(matrix.communicator(), !succeeded);
}

} // namespace remanence::internal
