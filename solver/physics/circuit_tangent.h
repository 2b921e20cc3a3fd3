#pragma once

#include <vector>

namespace remanence::internal {

/// The loops of loops.h, as the last Newton iteration saw them.
struct CircuitTangent {
  std::vector<double> resistances;
  /// d current / d (linkage + resistive drop in the step), row by row. Empty before any iteration.
  std::vector<double> slopes;
};

} // namespace remanence::internal
