// Force and torque by virtual work. A weight g is 1 on the body and falls to 0 across the layer of
// air cells round it in the mesh as read; the force is minus the integral of Maxwell's stress times
// grad(g). That includes g J x B on any winding or conductor in the layer, which is taken out
// again. The torque on a body that is the whole rotor is the sliding circle's, which is better.
#pragma once

#include "solver/physics/coils.h"
#include "solver/physics/conductors.h"
#include "solver/physics/rotor_state.h"
#include "solver/results/body_weight.h"
#include "solver/results/readings.h"

namespace remanence::internal {

template <int dim>
class Force {
public:
  /// Collective; throws InputError on all ranks if the body touches a magnetic material.
  Force(const Space<dim> &space, const Coils<dim> &coils, const Body &body);

  /// Collective. The currents are by coil.
  Wrench operator()(const Materials<dim> &materials, const std::vector<double> &currents,
                    const Conductors<dim> &conductors, const RotorState &rotor) const;

private:
  struct LayerPoint {
    std::size_t cell, q;
    double volume, g;
    dealii::Tensor<1, dim> gradient;
    Position position;
  };
  struct StrayCurrent {
    std::size_t point, coil;
    dealii::Tensor<1, 3> ampere_metres; ///< of one ampere, that the stress counts wrongly
  };

  void find_layer();
  void find_stray_current(const Coils<dim> &coils, std::size_t coil);

  const Space<dim> &space;
  const Body &body;
  BodyWeight<dim> weight;
  std::vector<LayerPoint> layer;
  std::vector<StrayCurrent> stray_currents;
};

} // namespace remanence::internal
