#include "solver/formulation/formulation.h"

#include "solver/formulation/axisymmetric.h"
#include "solver/formulation/planar.h"
#include "solver/formulation/scalar_potential.h"

namespace remanence::internal {

template <>
std::unique_ptr<const Formulation<2>> make_formulation(const Model &model, const double extent) {
  if (model.geometry == Geometry::axisymmetric)
    return std::make_unique<Axisymmetric>(extent);
  return std::make_unique<Planar>(model.depth);
}

template <>
std::unique_ptr<const Formulation<3>> make_formulation(const Model & /*model*/, double /*extent*/) {
  return std::make_unique<ScalarPotential>();
}

} // namespace remanence::internal
