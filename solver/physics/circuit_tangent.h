#pragma once

#include <vector>

namespace remanence::internal {

/// The voltage-driven circuits, as the last Newton iteration saw them.
struct CircuitTangent {
  std::vector<std::size_t> leaders;
  std::vector<double> resistances;
  /// d current / d (linkage + resistive drop in the step), row by row. Empty before any iteration.
  std::vector<double> slopes;
};

} // namespace remanence::internal
