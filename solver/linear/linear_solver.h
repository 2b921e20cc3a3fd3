#pragma once

#include "solver/linear/preconditioners.h"
#include "solver/model.h"

#include <cmath>

class Epetra_Vector;

namespace remanence::internal {

/// GMRES for a matrix whose values change but whose pattern does not, with a sparse LU when it is
/// small and algebraic multigrid when it is large. All calls are collective.
///
/// Either is kept from earlier values until the iterations that this wastes would have paid for a
/// new one. That is decided by counts, not by clocks, so that a run repeats exactly.
class LinearSolver {
public:
  /// Collective. Adds its product with `x` to `product`; both hold this rank's rows.
  using DensePart = std::function<void(const double *x, double *product)>;

  LinearSolver(Epetra_CrsMatrix &matrix, LinearMethod method);

  /// From now on it solves for the sum. The preconditioner knows only the matrix.
  void add_dense_part(DensePart part) { dense_parts.push_back(std::move(part)); }

  /// Call this when the values have changed.
  void invalidate() { is_current = false; }

  /// Call this when they have changed so much that the preconditioner is of no use. It drops the
  /// dense parts too.
  void forget() {
    dense_parts.clear();
    wasted = HUGE_VAL;
  }

  /// The arrays hold this rank's rows. False if the matrix is singular, or GMRES stalls short of
  /// the tolerance.
  bool solve(const double *right_hand_side, double tolerance, double *solution);

  /// For the summary.
  std::string name() const { return preconditioner->name(); }

private:
  struct Outcome {
    double n_iterations;
    double reduction; ///< of the residual
  };

  Outcome iterate(Epetra_Vector &b, double tolerance, double max_iterations, Epetra_Vector &x);
  bool solve_with_old(Epetra_Vector &b, double tolerance, Epetra_Vector &x);
  bool solve_with_new(Epetra_Vector &b, double tolerance, Epetra_Vector &x);
  bool on_all_ranks(bool succeeded) const;

  Epetra_CrsMatrix &matrix;
  std::vector<DensePart> dense_parts;
  std::unique_ptr<Preconditioner> preconditioner;
  bool may_fall_back;
  bool is_current = false;
  double iterations_per_digit = 0; ///< when the preconditioner was new
  double wasted = HUGE_VAL;        ///< iterations since then
};

} // namespace remanence::internal
