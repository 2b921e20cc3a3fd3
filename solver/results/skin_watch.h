// Holds each conductor's cells against its skin depth, sqrt(2 / (omega mu sigma)), for any waveform
// and law. omega is the RMS rate of change of the region's current over the RMS of that current. mu
// is the differential permeability along dB/dt, and a cell's width is taken across dB/dt, so long
// thin cells along a surface count as thin. Cells and steps count by their loss.
#pragma once

#include "solver/physics/conductors.h"
#include "solver/physics/materials.h"
#include "solver/results/readings.h"

namespace remanence::internal {

template <int dim>
class SkinWatch {
public:
  SkinWatch(const Space<dim> &space, const Materials<dim> &materials,
            const Conductors<dim> &conductors);

  /// Collective. Adds the conductors' last step.
  void advance();
  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

  /// For the run so far, in the regions that have had a changing current.
  std::vector<SkinReading> readings() const;

private:
  /// Of a region. The last two are weighted by the loss.
  enum Sum { loss, unrest, width, width_by_root_of_mu, n_sums };

  void add_cell(std::size_t cell, double cell_loss, double *own) const;

  const Space<dim> &space;
  const Materials<dim> &materials;
  const Conductors<dim> &conductors;
  std::vector<double> sums; ///< region by region; empty if none conducts
};

} // namespace remanence::internal
