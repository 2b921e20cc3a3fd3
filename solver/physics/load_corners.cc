#include "solver/physics/load_corners.h"

#include <cmath>

namespace remanence::internal {
namespace {

/// From one step to the next, the slope of a sine of nine steps or more changes by less than this
/// share of its steepest. At a corner it changes by all of that, or more.
constexpr double corner = 0.75;

} // namespace

std::vector<double> LoadCorners::given_in(const Loads &loads) const {
  std::vector<double> values;
  for (std::size_t c = 0; c < model.coils.size(); ++c)
    if (!model.coils[c].is_voltage_driven())
      values.push_back(loads.drives[c]);
  for (const Position &B : loads.applied_B)
    values.insert(values.end(), B.begin(), B.end());
  if (model.rotor)
    values.push_back(loads.angle);
  return values;
}

bool LoadCorners::are_in(const Loads &loads, const double time_step) const {
  const std::vector<double> values = given_in(loads);
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const double slope = (values[i] - traces[i].value) / time_step;
    const double rounding = 1e-9 * std::abs(values[i]) / time_step;
    if (std::abs(slope - traces[i].slope) >
        corner * std::max(traces[i].steepest, std::abs(slope)) + rounding)
      return true;
  }
  return false;
}

void LoadCorners::commit(const Loads &loads, const double time_step) {
  const std::vector<double> values = given_in(loads);
  const bool has_past = !traces.empty();
  traces.resize(values.size());
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const double slope = has_past ? (values[i] - traces[i].value) / time_step : 0;
    traces[i] = {values[i], slope, std::max(traces[i].steepest, std::abs(slope))};
  }
}

void LoadCorners::save(CheckpointNotes &notes) const {
  std::vector<double> &numbers = notes.numbers["load_traces"] = {};
  for (const Trace &trace : traces)
    numbers.insert(numbers.end(), {trace.value, trace.slope, trace.steepest});
}

void LoadCorners::restore(const CheckpointNotes &notes) {
  traces.clear();
  const auto saved = notes.numbers.find("load_traces"); // older checkpoints lack them
  for (std::size_t i = 0; saved != notes.numbers.end() && i + 2 < saved->second.size(); i += 3)
    traces.push_back({saved->second[i], saved->second[i + 1], saved->second[i + 2]});
}

} // namespace remanence::internal
