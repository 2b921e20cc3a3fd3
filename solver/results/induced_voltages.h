// Each coil's d linkage / dt at the end of a step, by the backward difference that circuits use.
#pragma once

#include <remanence/checkpoint_notes.h>

namespace remanence::internal {

class InducedVoltages {
public:
  /// At t = 0, and after each requested step. With `has_jump` it is the mean over that step.
  void note(double time, const std::vector<double> &linkages, bool has_jump);
  const std::vector<double> &values() const { return voltages; }

  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

private:
  double last_time = 0, last_step = 0;
  std::vector<double> last_linkages, last_rises, voltages;
};

} // namespace remanence::internal
