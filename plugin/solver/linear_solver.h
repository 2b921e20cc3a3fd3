#pragma once

#include "plugin/solver/model.h"

#include <memory>

class Epetra_CrsMatrix;

namespace remanence::internal {

/// Solves with a matrix whose values change but whose pattern does not: by a sparse LU when it is
/// small, and by GMRES with algebraic multigrid when it is large. All calls are collective.
class LinearSolver {
public:
  LinearSolver(Epetra_CrsMatrix &matrix, LinearMethod method);
  LinearSolver(const LinearSolver &) = delete;
  LinearSolver &operator=(const LinearSolver &) = delete;
  ~LinearSolver();

  /// Call this when the values have changed.
  void invalidate() { is_current = false; }

  /// The arrays hold this rank's rows. False if the matrix is singular or GMRES stalls.
  bool solve(const double *right_hand_side, double tolerance, double *solution);

  /// For the summary.
  std::string name() const;

  class Method;

private:
  Epetra_CrsMatrix &matrix;
  std::unique_ptr<Method> method;
  bool may_fall_back;
  bool is_current = false;
};

} // namespace remanence::internal
