#pragma once

#include "solver/mesh/mesh.h"

namespace remanence::internal {

/// The cells and physical groups of a file, unchecked. Throws InputError.
Mesh read_with_gmsh(const MeshSource &source, const MeshUse &use);

} // namespace remanence::internal
