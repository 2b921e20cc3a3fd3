#pragma once

#include <remanence/internal/dual.h>

#include <algorithm>
#include <functional>
#include <vector>

namespace remanence::internal {

/// Linear between two or more rows, whose `x` are sorted by `is_before`, and straight on beyond
/// them. Where an x is repeated, the later row holds.
template <typename Order = std::less<>>
Sample interpolate(const std::vector<double> &x, const std::vector<double> &y, const double at,
                   const Order &is_before = {}) {
  const std::size_t i = std::upper_bound(x.begin() + 1, x.end() - 1, at, is_before) - x.begin();
  if (x[i] == x[i - 1])
    return {y[i], 0};
  const double slope = (y[i] - y[i - 1]) / (x[i] - x[i - 1]);
  return {y[i - 1] + slope * (at - x[i - 1]), slope};
}

} // namespace remanence::internal
