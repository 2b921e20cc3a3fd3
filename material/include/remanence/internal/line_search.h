#pragma once

#include <algorithm>
#include <cmath>

namespace remanence::internal {

/// A step is accepted once the slope is within this share of its first size.
inline constexpr double slope_reduction = 0.5;
/// A secant keeps this share of its bracket clear of either end, so that the bracket shrinks.
inline constexpr double least_share = 0.1;
/// Armijo's usual share of the decrease that the slope promises.
inline constexpr double least_decrease = 1e-4;

/// Searches along a Newton direction d on the sign of g(t) = r(x + t d) . d, given g(0) < 0.
/// This needs no energy, and unlike the residual's norm it is not fooled by scaling.
/// `slope_at` gives NaN where r does not exist. On success its last call was at the accepted step.
template <typename Slope>
bool search_on_slope(const double initial_slope, const int max_evaluations, Slope &&slope_at) {
  const double small_slope = -slope_reduction * initial_slope;
  double low = 0, low_slope = initial_slope;
  double high = 1, high_slope = 0;
  double step = 1;
  for (int evaluation = 0; evaluation < max_evaluations; ++evaluation) {
    const double slope = slope_at(step);
    if (slope <= small_slope && (evaluation == 0 || slope >= -small_slope))
      return true;
    if (slope < 0) {
      low = step;
      low_slope = slope;
    } else {
      high = step;
      high_slope = slope;
    }
    // The secant alone creeps up a saturation knee, so every other step bisects.
    const bool bisect = evaluation % 2 == 1 || !std::isfinite(high_slope);
    const double share =
        bisect ? 0.5
               : std::clamp(low_slope / (low_slope - high_slope), least_share, 1 - least_share);
    step = low + share * (high - low);
  }
  return false;
}

/// Halves the step until the residual's norm falls: for directions along which g(0) >= 0, as a
/// far from symmetric tangent can give.
template <typename Norm>
bool search_on_norm(const double initial_norm, const int max_evaluations, Norm &&norm_at) {
  double step = 1;
  for (int evaluation = 0; evaluation < max_evaluations; ++evaluation, step /= 2)
    if (norm_at(step) < (1 - least_decrease * step) * initial_norm)
      return true;
  return false;
}

} // namespace remanence::internal
