#pragma once

#include "solver/mesh/parts/mesh_part.h"

namespace remanence::internal {

/// What `check_joined` does for a whole mesh, for parts that have their ghosts. Collective; throws
/// InputError on all ranks.
void check_parts_joined(const MeshPart &part);

} // namespace remanence::internal
