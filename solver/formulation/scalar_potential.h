// In 3D the unknown is phi, with H = T - grad(phi), where curl T is the coils' current density:
//
//   - integral of B . grad v dV = 0
#pragma once

#include "solver/formulation/coil_field.h"
#include "solver/formulation/rectangle_flux.h"

#include <remanence/constants.h>

namespace remanence::internal {

class ScalarPotential final : public Formulation<3> {
public:
  bool gives_B() const override { return false; }
  Field basis(const Nodes & /*nodes*/, const Mapped &mapped, const std::size_t i) const override {
    return -mapped.gradients[i];
  }
  double sweep(const Point & /*point*/) const override { return 1; }
  Field potential_per_tesla(const Point &point) const override { return point / -mu0; }

  CoilSource<3> source_of(const Space<3> &space, const Coil &coil) const override {
    return coil_field(space, coil);
  }
  FluxWeights<3> flux_through(const Space<3> &space, const Span &section) const override {
    return rectangle_flux(space, section);
  }
};

} // namespace remanence::internal
