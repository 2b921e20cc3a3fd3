#pragma once

#include "solver/mesh/mesh.h"

namespace remanence::internal {

/// Makes the edges of each curved cell that folds over straight, for its neighbours too, and warns
/// once. Round an axis, a cell must not fold in r^2 / 2 and z either.
void straighten_folded_cells(Mesh &mesh, bool has_axis);

} // namespace remanence::internal
