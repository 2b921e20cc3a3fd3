#pragma once

#include "solver/formulation/space.h"

namespace remanence::internal {

/// Cuts the section by the cells, and integrates B over each piece. Collective; throws InputError
/// on all ranks if it leaves the mesh.
FluxWeights<3> rectangle_flux(const Space<3> &space, const Span &section);

} // namespace remanence::internal
