#pragma once

#include "solver/formulation/space.h"

namespace remanence::internal {

/// Collective. Adds a side of a coil that is one solid conductor, with the current spread as a
/// direct current is. `sign` is -1 for the backward side. What a changing field does to that spread
/// is the conductors' term.
void add_solid_side(const Space<2> &space, const std::vector<unsigned int> &regions, double sign,
                    CoilSource<2> &source);

} // namespace remanence::internal
