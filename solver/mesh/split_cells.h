#pragma once

#include "solver/mesh/mesh.h"

namespace remanence::internal {

/// Cuts the cells into triangles or tetrahedra that share their sides, unless all are
/// quadrilaterals or all hexahedra. Boundaries and curved edges follow.
void split_mixed_cells(Mesh &mesh);

} // namespace remanence::internal
