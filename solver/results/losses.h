// The history's and the conductors' losses by region and by cell: whole, by kind, and in the last
// whole period.
#pragma once

#include "solver/physics/materials.h"
#include "solver/results/joule_losses.h"
#include "solver/results/readings.h"

namespace remanence::internal {

template <int dim>
class Losses {
public:
  Losses(const Space<dim> &space, History<dim> &history, const Conductors<dim> &conductors);

  /// Collective. Ends the lap with the first step that reaches the end of a period.
  void advance(const TimeStep &step);
  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

  /// Collective.
  void add_totals(Observations &result) const;
  /// The part of a region's loss that is heat in a solid conductor.
  double in_conductor(const unsigned int region) const { return joule.of_region(region); }
  /// The field must have its volume.
  void add_means(std::size_t cell, CellField &field) const;

private:
  /// Of `density(cell iterator, q)` over a cell.
  template <typename Density>
  double integral(std::size_t cell, const Density &density) const;
  /// These two are the history's alone.
  double whole(std::size_t cell) const;
  double part(std::size_t cell, const std::string &kind) const;

  const Space<dim> &space;
  History<dim> &history;
  JouleLosses<dim> joule;
  std::vector<std::string> all_kinds;
  std::vector<std::vector<std::string>> channels; ///< by region; none without memory
  double lap_start = 0, lap_end = 0;              ///< equal unless the last lap was one period
  double lap_period = 0;                          ///< the period in force when it ended
};

} // namespace remanence::internal
