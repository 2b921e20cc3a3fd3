// Which cells to refine and to coarsen.
//
// A cell's squared error, in the energy norm, is estimated from the product of the jumps in B and
// in H across its faces. Between two regions both may truly jump, so those faces are left out.
// Each cell may have an equal share of the tolerance.
#pragma once

#include "solver/physics/materials.h"

namespace remanence::internal {

/// Collective. Flags this rank's cells, and says whether any rank flagged one. `largest_energy` is
/// the largest integral of |B| |H| that has been seen here, and is kept up.
template <int dim>
bool flag_cells(const Space<dim> &space, const Materials<dim> &materials, bool may_coarsen,
                double &largest_energy);

} // namespace remanence::internal
