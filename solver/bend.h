// The second-order part of a step's first guess. The stepper goes on along the last step; this adds
// the parabola through the last three solutions, for as long as that would have helped in the last.
#pragma once

#include "solver/linear/constraints.h"

#include <remanence/checkpoint_notes.h>

namespace remanence::internal {

/// Every call is collective.
class Bend {
public:
  Bend(const Constraints &constraints, const DofVector &zero)
      : difference(zero), constraints(constraints) {}

  void add_to(DofVector &guess, double duration) const;
  /// A step has gone from `last`, where the rate of change had been `trend`, to `x`.
  void commit(const DofVector &last, const DofVector &trend, const DofVector &x, double duration);

  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);
  /// Older checkpoints have neither the note nor the vector.
  static bool is_in(const CheckpointNotes &notes);

  DofVector difference; ///< the second divided one

private:
  /// They mean nothing, and a checkpoint fills them in.
  void clear_tied_entries(DofVector &vector) const;

  const Constraints &constraints;
  double last_duration = 0, weight = 0;
};

} // namespace remanence::internal
