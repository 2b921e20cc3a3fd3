#pragma once

#include <chrono>
#include <map>
#include <string>

namespace remanence::internal {

/// Wall-clock seconds by phase.
using PhaseTimes = std::map<std::string, double>;

class Stopwatch {
public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start).count(); }

private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start = Clock::now();
};

/// Adds its own lifetime to one phase.
class PhaseTimer {
public:
  PhaseTimer(PhaseTimes &times, const std::string &phase) : total(times[phase]) {}
  PhaseTimer(const PhaseTimer &) = delete;
  PhaseTimer &operator=(const PhaseTimer &) = delete;
  ~PhaseTimer() { total += stopwatch.seconds(); }

private:
  double &total;
  Stopwatch stopwatch;
};

} // namespace remanence::internal
