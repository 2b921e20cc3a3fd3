#pragma once

#include "solver/formulation/space.h"
#include "solver/linear/constraints.h"

namespace remanence::internal {

/// Where a fine cell meets a coarse one, ties the fine one's nodes to the coarse one's.
template <int dim>
void tie_hanging_nodes(const Space<dim> &space, Constraints &constraints);

} // namespace remanence::internal
