#pragma once

#include "solver/mesh/gmsh_model.h"

namespace remanence::internal {

/// Has Gmsh read a .msh or mesh a .geo, in a process of its own. Throws InputError if it cannot,
/// and also if it crashes or exits.
GmshModel run_gmsh(const MeshSource &source);

} // namespace remanence::internal
