#pragma once

#include "solver/mesh/mesh.h"

#include <mpi.h>

namespace remanence::internal {

/// Reads, repairs and checks the mesh. Collective; throws InputError on all ranks.
Mesh read_mesh(const MeshSource &source, const MeshUse &use, MPI_Comm communicator);

/// Collective. The size of the mesh that rank 0 holds.
double extent(const Mesh &mesh, MPI_Comm communicator);

} // namespace remanence::internal
