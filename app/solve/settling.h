// Runs whole periods until two agree. On the way it steers the voltages, to remove the offset in
// the flux that the start has left; the two periods that agree are free of that.
#pragma once

#include "app/solve/record.h"
#include "solver/settling/flux_offset.h"

namespace remanence::internal {

class Settling {
public:
  /// Throws InputError if the loads do not come to repeat. Every rank does the same.
  explicit Settling(Record &record);

  /// After each new row. It sets the record's `settled` once that is so.
  void update(const CircuitTangent &tangent);
  /// For a run that has reached its end without.
  std::string describe_failure() const;

  void save(CheckpointNotes &notes) const;
  /// After the record's rows.
  void restore(const CheckpointNotes &notes);

private:
  struct Difference {
    double share = 0;
    std::string quantity;
  };

  unsigned int n_done() const { return static_cast<unsigned int>(record.rows.size()); }
  unsigned int find_first_repeating_step() const;
  void steer();
  void judge();
  /// Between the period that ends with this step, and the one before.
  Difference difference_at(unsigned int last_step) const;

  Record &record;
  const Case &input;
  unsigned int n_steps; ///< in a period
  FluxOffset offset;
  unsigned int plain_from; ///< after this step the loads repeat, and nothing is added to them
  unsigned int next_look = 0;
};

/// One line for the terminal and the report; empty unless the run has settled.
std::string settled_text(const Record &record);

} // namespace remanence::internal
