#pragma once

#include <algorithm>
#include <cmath>

namespace remanence::internal {

/// Assembly and the linear solve weigh 100 on every cell, and Jiles-Atherton adds about 25.
inline unsigned int cell_weight(const double law_cost) {
  return 100 + static_cast<unsigned int>(std::lround(25 * std::clamp(law_cost, 0.0, 100.0)));
}

} // namespace remanence::internal
