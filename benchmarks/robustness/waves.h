#pragma once

#include "benchmarks/robustness/dice.h"

namespace remanence::benchmarks {

/// A waveform with a peak of 1, as a table with a row at each step and two at a jump.
struct Wave {
  std::string kind;
  std::vector<double> times, values;

  /// The largest size that its integral from t = 0 reaches.
  double peak_of_integral() const;
  std::string as_toml(double peak) const;
};

Wave draw_wave(const Dice &dice, double end_time, unsigned int n_steps, double n_periods);

} // namespace remanence::benchmarks
