// Linear least squares with no negative unknown.
#pragma once

#include <Eigen/Core>

namespace remanence::internal {

/// The x >= 0 that minimises |A x - y|, given `gram` = A'A, which must be positive definite, and
/// `pull` = A'y. `x` >= 0 is where the search starts. Throws ConvergenceError.
Eigen::VectorXd solve_non_negative(const Eigen::MatrixXd &gram, const Eigen::VectorXd &pull,
                                   Eigen::VectorXd x);

} // namespace remanence::internal
