// One voltage-driven circuit in time: d(linkage)/dt + R i = v.
//
// The second-order backward difference, which does not ring when saturation makes the circuit
// stiff, is applied to the linkage less the integral of v. Without resistance the linkage is then
// that integral, whatever v does between steps. Across a jump in v, or in what other coils induce,
// the difference would overshoot, and falls back on first order.
//
// Where R outweighs omega L, the current follows v itself and not its integral, and it is better to
// take v at the end of the step. A smooth v is therefore a blend of the two, with the weight
// R^2 / (R^2 + omega^2 L^2) on the second, which makes the error least for a sine.
#pragma once

#include "solver/model.h"

namespace remanence::internal {

struct CircuitEquation {
  /// At the end of a step: linkage + drop * current = target.
  struct Step {
    double drop, target;
  };

  /// Nothing if the voltage jumps in this step or the last.
  std::optional<Step> smooth_step(double from, double to) const;
  Step step_across_jump(double from, double to) const;
  void commit(double time_step, double linkage, double current);

  VoltSeconds volt_seconds;
  double resistance = 0;

  std::array<double, 2> linkages{}; ///< of the last two steps, the latest first
  double last_current = 0;
  double last_time_step = quasi_static;
  double inductance = 0; ///< as the last step showed it
};

} // namespace remanence::internal
