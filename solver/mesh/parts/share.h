#pragma once

#include "solver/mesh/gmsh_reader.h"

#include <mpi.h>

namespace remanence::internal {

/// This rank's cells of a mesh in parts, unchecked, with the regions and boundaries of the whole.
/// Collective; throws InputError on all ranks, also if the parts are not of one mesh.
MeshExcerpt read_share(const MeshSource &source, const MeshUse &use, MPI_Comm communicator);

} // namespace remanence::internal
