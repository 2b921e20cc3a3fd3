#pragma once

#include "solver/physics/coils.h"
#include "solver/results/samples.h"

#include <remanence/material_point.h>

namespace remanence::internal {

/// Each probe is a material point of its own, driven by the field at its exact position, so that
/// its B and H lie on one true loop. Every rank keeps all of them.
template <int dim>
class Probes {
public:
  /// Collective; throws InputError on all ranks.
  Probes(const Space<dim> &space, const Coils<dim> &coils);

  /// Collective. Where its law finds no answer, a probe warns, and reads its cell for that step.
  void advance(const Materials<dim> &materials, const std::vector<double> &currents,
               double time_step);

  const std::vector<ProbeReading> &readings() const { return last_readings; }

  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

private:
  struct Site {
    std::size_t probe;
    std::size_t cell;
    std::vector<dealii::Tensor<1, dim>> basis;
    std::vector<dealii::Tensor<1, dim>> coil_fields; ///< by coil, of one ampere
  };

  const Space<dim> &space;
  std::vector<Site> sites; ///< of the probes in this rank's cells
  std::vector<MaterialPoint> points;
  std::vector<LocalTexture<dim>> textures; ///< by probe
  std::vector<ProbeReading> last_readings;
};

} // namespace remanence::internal
