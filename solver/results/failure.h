#pragma once

#include "solver/physics/materials.h"

namespace remanence::internal {

/// Collective. When and where the stepper's last step failed.
template <int dim>
std::string describe_failure(const Space<dim> &space, const Materials<dim> &materials,
                             const LoadStepper<DofVector> &stepper);

} // namespace remanence::internal
