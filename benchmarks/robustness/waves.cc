#include "benchmarks/robustness/waves.h"

#include <remanence/constants.h>

#include <algorithm>

namespace remanence::benchmarks {
namespace {

/// Levels that last one to four steps each.
double level_at(const Dice &dice, const unsigned int step) {
  unsigned int level = 0;
  for (unsigned int end = 0; (end += dice["length"][level].count(1, 4)) <= step;)
    ++level;
  if (dice["is square"].chance(0.5))
    return level % 2 == 0 ? 1 : -1;
  return dice["height"][level].between(-1, 1);
}

double value_at(const Dice &dice, const std::string &kind, const unsigned int step,
                const double angle) {
  const double phase = dice["starts at zero"].chance(0.6) ? 0 : dice["phase"].between(0, 2 * pi),
               sine = std::sin(angle + phase);
  if (kind == "harmonics")
    return sine + dice["share"].between(0.1, 0.8) *
                      std::sin(dice["order"].count(2, 7) * angle + dice["lag"].between(0, 2 * pi));
  if (kind == "unipolar")
    return dice["is rectified"].chance(0.5) ? std::max(0.0, std::sin(angle))
                                            : dice["bias"].between(1, 3) - std::cos(angle);
  if (kind == "decaying")
    return sine * std::exp(-dice["decay"].scale(0.1, 0.6) * angle);
  if (kind == "jumps")
    return level_at(dice, step);
  if (kind == "zeros") // switched off for one step or several, but never for all
    return step != 1 && dice["is off"][step].chance(0.4) ? 0 : sine;
  return sine;
}

} // namespace

double Wave::peak_of_integral() const {
  double integral = 0, peak = 0;
  for (std::size_t row = 1; row < times.size(); ++row) {
    integral += (times[row] - times[row - 1]) * (values[row] + values[row - 1]) / 2;
    peak = std::max(peak, std::abs(integral));
  }
  return peak;
}

std::string Wave::as_toml(const double peak) const {
  std::string text = "[\n";
  for (std::size_t row = 0; row < times.size(); ++row)
    text += fmt::format("  [{}, {}],\n", times[row], rounded(peak * values[row]));
  return text + "]";
}

Wave draw_wave(const Dice &dice, const double end_time, const unsigned int n_steps,
               const double n_periods) {
  Wave wave;
  wave.kind = dice["kind"].one_of<std::string>(
      {"sine", "harmonics", "unipolar", "decaying", "jumps", "zeros"});
  double peak = 0;
  for (unsigned int step = 0; step <= n_steps; ++step) {
    const double time = end_time * step / n_steps,
                 value = value_at(dice, wave.kind, step, 2 * pi * n_periods * step / n_steps);
    if (wave.kind == "jumps" && step > 0 && step < n_steps && value != wave.values.back()) {
      wave.times.push_back(time);
      wave.values.push_back(wave.values.back());
    }
    wave.times.push_back(time);
    wave.values.push_back(value);
    peak = std::max(peak, std::abs(value));
  }
  constexpr double resolution = 1e-5; // a sine's zeros are then exact on every platform
  for (double &value : wave.values)
    value = resolution * static_cast<double>(std::lround(value / peak / resolution));
  return wave;
}

} // namespace remanence::benchmarks
