// The heat of the currents in solid conductors, by region and by cell.
#pragma once

#include "solver/physics/conductors.h"

namespace remanence::internal {

template <int dim>
class JouleLosses {
public:
  JouleLosses(const Space<dim> &space, const Conductors<dim> &conductors);

  /// Collective. Adds the conductors' last step.
  void advance();
  void end_lap();
  /// Collective. The notes hold every cell that conducts, and suit any refinement of the mesh.
  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

  /// All in J: since the start, but for the last lap that has ended.
  double of_region(const unsigned int region) const { return totals[region]; }
  double of_cell(const std::size_t cell) const { return tallies.empty() ? 0 : tallies[cell].whole; }
  double in_lap(const std::size_t cell) const { return tallies.empty() ? 0 : tallies[cell].in_lap; }

private:
  struct Tally {
    double whole = 0, at_end_of_lap = 0, in_lap = 0;
  };

  double volume_of(std::size_t cell) const;

  const Space<dim> &space;
  const Conductors<dim> &conductors;
  std::vector<double> totals;
  std::vector<Tally> tallies; ///< by cell; empty if no region conducts
};

} // namespace remanence::internal
