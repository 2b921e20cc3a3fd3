// Everything that is read from a converged field. Every call is collective.
#pragma once

#include "solver/results/force.h"
#include "solver/results/losses.h"
#include "solver/results/probes.h"
#include "solver/results/range_watch.h"
#include "solver/results/skin_watch.h"

namespace remanence::internal {

template <int dim>
class Observer {
public:
  /// Throws InputError on all ranks.
  Observer(const Space<dim> &space, const Materials<dim> &materials, const Coils<dim> &coils,
           const Conductors<dim> &conductors, const RotorState &rotor);

  /// After every step that is kept, for the results with a history of their own.
  void advance(const TimeStep &step);
  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

  Observations observe(const DofVector &solution) const;
  std::vector<std::vector<LineReading>> lines() const;
  std::vector<CellField> cell_fields(std::vector<CellField> fields) const;
  std::vector<SkinReading> skins() const { return skin_watch.readings(); }
  const Losses<dim> &all_losses() const { return losses; }

private:
  void turn_with_rotor(CellField &field) const;
  double flux(const FluxWeights<dim> &section) const;

  const Space<dim> &space;
  const Materials<dim> &materials;
  const Coils<dim> &coils;
  const Conductors<dim> &conductors;
  const RotorState &rotor;
  Probes<dim> probes;
  Losses<dim> losses;
  RangeWatch<dim> range_watch;
  SkinWatch<dim> skin_watch;
  std::vector<Force<dim>> forces;
  std::vector<FluxWeights<dim>> sections;
  std::vector<Samples<dim>> line_samples;
};

} // namespace remanence::internal
