// Bounded least squares by Ceres, behind plain vectors.
#pragma once

#include <functional>
#include <vector>

namespace remanence::internal {

using Numbers = std::vector<double>;
/// Always the same number of residuals, or none where the point is not valid.
using Residuals = std::function<Numbers(const Numbers &)>;

struct Candidate {
  Numbers x;
  double cost; ///< the sum of squares; infinite if not valid
};

Candidate evaluate(const Residuals &residuals, const Numbers &x);

/// The variables should be of order one.
Candidate minimise(const Residuals &residuals, const Candidate &start, const Numbers &lower,
                   const Numbers &upper, int max_iterations);

/// For each variable, how far it can move, with the others following, for a change of unit norm in
/// the residuals.
Numbers slackness(const Residuals &residuals, const Numbers &x);

} // namespace remanence::internal
