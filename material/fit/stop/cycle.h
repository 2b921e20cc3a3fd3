// A measured loop as a law that is driven by B sees it.
#pragma once

#include <remanence/measurement.h>

namespace remanence::internal {

/// B runs from `top` to `bottom` and back, having come to the farther of the two from zero.
struct Swing {
  double top, bottom;

  double amplitude() const { return (top - bottom) / 2; }
  double reach() const { return std::max(top, -bottom); }
  /// A stop of this radius, at B on one branch.
  double stop(double radius, double B, bool is_rising) const;
};

/// One period of B at equal steps of time, starting at its top.
using Flux = std::vector<double>;

Flux sine_between(const Swing &swing);

struct Cycle {
  Swing swing;
  Flux flux;
  /// Each in the order of rising B, without its noise. They are empty where nothing was measured.
  Curve falling = {}, rising = {};
  double area = 0; ///< J/m^3; NaN if the loop is not whole
};

/// Throws InputError.
Cycle cycle_of(const MeasuredLoop &loop);

/// The points with B made strictly rising, by pooling neighbours that are out of order.
Curve pooled(const Curve &points);

} // namespace remanence::internal
