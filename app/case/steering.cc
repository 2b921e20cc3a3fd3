#include "app/case/steering.h"

#include <remanence/constants.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {

double Steering::Pulse::phase(const double time) const {
  return 2 * pi * std::clamp((time - from) / (to - from), 0.0, 1.0);
}

void Steering::add(const double from, const double to, const std::vector<double> &volt_seconds) {
  for (std::size_t coil = 0; coil < volt_seconds.size(); ++coil)
    if (volt_seconds[coil] != 0)
      pulses.push_back({coil, from, to, volt_seconds[coil]});
}

double Steering::voltage(const std::size_t coil, const double time) const {
  double sum = 0;
  for (const Pulse &pulse : pulses)
    if (pulse.coil == coil)
      sum += pulse.volt_seconds / (pulse.to - pulse.from) * (1 - std::cos(pulse.phase(time)));
  return sum;
}

double Steering::volt_seconds(const std::size_t coil, const double from, const double to) const {
  double sum = 0;
  for (const Pulse &pulse : pulses)
    if (const double first = pulse.phase(from), last = pulse.phase(to); pulse.coil == coil)
      sum += pulse.volt_seconds / (2 * pi) * (last - first - (std::sin(last) - std::sin(first)));
  return sum;
}

double Steering::end() const {
  return pulses.empty() ? 0 : pulses.back().to;
}

void Steering::save(CheckpointNotes &notes) const {
  for (const Pulse &pulse : pulses)
    for (const double number :
         {static_cast<double>(pulse.coil), pulse.from, pulse.to, pulse.volt_seconds})
      notes.numbers["steering"].push_back(number);
}

void Steering::restore(const CheckpointNotes &notes) {
  const auto saved = notes.numbers.find("steering");
  for (std::size_t i = 0; saved != notes.numbers.end() && i + 3 < saved->second.size(); i += 4) {
    const double *const numbers = &saved->second[i];
    pulses.push_back({static_cast<std::size_t>(numbers[0]), numbers[1], numbers[2], numbers[3]});
  }
}

} // namespace remanence::internal
