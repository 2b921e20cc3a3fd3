#pragma once

#include "material/core/cubic_table.h"

#include <vector>

namespace remanence::internal {

/// A smooth curve through points with rising x that never overshoots them. Where y rises
/// strictly, so does the curve, with a positive slope, which a law needs for its inverse.
class MonotoneSpline : public CubicTable {
public:
  /// The slope at each end is that of the end segment.
  MonotoneSpline(const std::vector<double> &x, const std::vector<double> &y);
  /// `last_slope` is reduced if it would spoil monotonicity.
  MonotoneSpline(const std::vector<double> &x, const std::vector<double> &y, double last_slope);
};

} // namespace remanence::internal
