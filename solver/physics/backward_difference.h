// The backward difference in time, of second order on steps of any length:
//
//   dx/dt at the end of a step = (x's rise in this step - carry * its rise in the last) / span
#pragma once

#include <cmath>

namespace remanence::internal {

struct BackwardDifference {
  /// Of first order, for a step that has no smooth past.
  explicit BackwardDifference(const double step) : span(step) {}

  /// Of second order, if the last step allows that.
  BackwardDifference(const double step, const double last_step) : span(step) {
    // It is stable while no step is more than 1 + sqrt(2) times the last.
    constexpr double largest_growth = 2.4;
    if (!std::isfinite(last_step) || step > largest_growth * last_step)
      return;
    const double ratio = step / last_step;
    span = step * (1 + ratio) / (1 + 2 * ratio);
    carry = ratio * ratio / (1 + 2 * ratio);
  }

  bool is_second_order() const { return carry > 0; }

  double span, carry = 0;
};

} // namespace remanence::internal
