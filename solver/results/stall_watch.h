// Tells the user when Hodgdon's projection rule is the likely reason that a solve crawls or fails.
#pragma once

#include "solver/model.h"

#include <chrono>
#include <optional>

namespace remanence::internal {

class StallWatch {
public:
  explicit StallWatch(const Model &model);

  void begin_step(double end);
  /// Warns, once in a run, when a step has taken too many, or as long as too many would.
  void count_residual();

  /// To follow the description of a failure. Empty if no region has that rule.
  std::string hint() const { return advice.empty() ? "" : " (" + advice + ")"; }

private:
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;

  std::string advice;
  double time = 0;
  unsigned int n_residuals = 0;
  Clock::time_point first_residual, last_residual;
  std::optional<Seconds> usual_interval; ///< between residuals, in the last step that had several
  bool has_warned = false;
};

} // namespace remanence::internal
