#pragma once

#include "solver/model.h"

#include <cmath>

namespace remanence::internal {

class Gmres;
class Preconditioner;
class RowMatrix;

/// GMRES for a matrix whose values change but whose pattern does not, with a sparse LU when it is
/// small and algebraic multigrid when it is large. All calls are collective.
///
/// Either is kept from earlier values until the iterations that this wastes would have paid for a
/// new one. That is decided by counts, not by clocks, so that a run repeats exactly.
class LinearSolver {
public:
  /// Collective. Adds its product with `x` to `product`; both hold this rank's rows.
  using DensePart = std::function<void(const double *x, double *product)>;

  LinearSolver(const RowMatrix &matrix, LinearMethod method);
  LinearSolver(const LinearSolver &) = delete;
  LinearSolver &operator=(const LinearSolver &) = delete;
  ~LinearSolver();

  /// From now on it solves for the sum. The preconditioner knows only the matrix.
  void add_dense_part(DensePart part);

  /// Call this when the values have changed.
  void invalidate() { is_current = false; }

  /// Call this when they have changed so much that the preconditioner is of no use. It drops the
  /// dense parts too.
  void forget();

  /// The arrays hold this rank's rows. False if the matrix is singular, or GMRES stalls short of
  /// the tolerance.
  bool solve(const double *right_hand_side, double tolerance, double *solution);

  /// For the summary.
  std::string name() const;

private:
  bool solve_with_old(const double *b, double tolerance, double *x);
  bool solve_with_new(const double *b, double tolerance, bool starts_at_zero, double *x);
  bool on_all_ranks(bool succeeded) const;

  const RowMatrix &matrix;
  std::unique_ptr<Gmres> gmres;
  std::unique_ptr<Preconditioner> preconditioner;
  bool may_fall_back = false; ///< on an LU that pivots
  bool is_current = false;
  double iterations_per_digit = 0; ///< when the preconditioner was new
  double wasted = HUGE_VAL;        ///< iterations since then
};

} // namespace remanence::internal
