#pragma once

#include "solver/mesh/mesh.h"

namespace remanence::internal {

/// Gmsh takes any parameter without a word. This throws InputError for one that the script does not
/// mention, and warns of one that it seems to ignore.
void check_parameters(const MeshSource &source);

} // namespace remanence::internal
