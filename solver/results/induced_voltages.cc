#include "solver/results/induced_voltages.h"

#include "solver/physics/backward_difference.h"

#include <utility>

namespace remanence::internal {

void InducedVoltages::note(const double time, const std::vector<double> &linkages,
                           const bool has_jump) {
  const double step = time - std::exchange(last_time, time);
  voltages.assign(linkages.size(), 0);
  last_rises.resize(linkages.size());
  for (std::size_t c = 0; c < last_linkages.size(); ++c) {
    const BackwardDifference rule =
        has_jump || last_step == 0 ? BackwardDifference(step) : BackwardDifference(step, last_step);
    const double rise = linkages[c] - last_linkages[c];
    voltages[c] = (rise - rule.carry * std::exchange(last_rises[c], rise)) / rule.span;
  }
  last_linkages = linkages;
  last_step = step;
}

void InducedVoltages::save(CheckpointNotes &notes) const {
  notes.numbers["emf.times"] = {last_time, last_step};
  notes.numbers["emf.linkages"] = last_linkages;
  notes.numbers["emf.rises"] = last_rises;
}

void InducedVoltages::restore(const CheckpointNotes &notes) {
  const auto times = notes.numbers.find("emf.times"); // older checkpoints lack them
  if (times == notes.numbers.end())
    return;
  last_time = times->second.at(0);
  last_step = times->second.at(1);
  last_linkages = notes.numbers.at("emf.linkages");
  last_rises = notes.numbers.at("emf.rises");
}

} // namespace remanence::internal
