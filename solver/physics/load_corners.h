// Finds the steps at which a given current or an applied field jumps or turns a corner. The voltage
// that it induces jumps there.
#pragma once

#include "solver/model.h"

#include <remanence/checkpoint_notes.h>

namespace remanence::internal {

class LoadCorners {
public:
  explicit LoadCorners(const Model &model) : model(model) {}

  /// For a step that ends with these loads.
  bool are_in(const Loads &loads, double time_step) const;
  void commit(const Loads &loads, double time_step);

  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

private:
  struct Trace {
    double value = 0, slope = 0, steepest = 0;
  };

  std::vector<double> given_in(const Loads &loads) const;

  const Model &model;
  std::vector<Trace> traces; ///< none before the first commit
};

} // namespace remanence::internal
