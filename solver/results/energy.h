// The field's energy, and the balance since t = 0:
//
//   source = copper + eddy + hysteresis + stored + mechanical
//
// The source is taken at the terminals, and the rest inside the model. No term is what the others
// leave over, so they differ by the error of the steps.
#pragma once

#include "solver/physics/coils.h"
#include "solver/physics/rotor_state.h"
#include "solver/results/losses.h"
#include "solver/results/magnetic_work.h"

namespace remanence::internal {

template <int dim>
class Energy {
public:
  /// Every call is collective.
  Energy(const Space<dim> &space, const Materials<dim> &materials, const Coils<dim> &coils,
         const Losses<dim> &losses);

  /// Before the history is committed, and after.
  void measure(const TimeStep &step) { work.measure(step); }
  void advance(const TimeStep &step, const Surroundings &surroundings, const RotorState &rotor);
  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

  /// `observed` must have its losses.
  EnergyReading reading(const Observations &observed) const;

private:
  /// With the losses and `stored` as they are since the start of the run.
  EnergyReading state(const Observations &lost) const;
  void add_terminals(const TimeStep &step, const std::vector<Port> &ports);

  const Space<dim> &space;
  const Materials<dim> &materials;
  const Coils<dim> &coils;
  const Losses<dim> &losses;
  MagneticWork<dim> work;
  std::vector<Port> last_ports; ///< those of the coils first
  double outside = 0;           ///< the energy beyond the mesh
  RotorState last_rotor;
  double source = 0, copper = 0, mechanical = 0;
  EnergyReading at_zero;
};

} // namespace remanence::internal
