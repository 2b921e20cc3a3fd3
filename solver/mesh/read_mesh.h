#pragma once

#include "solver/mesh/mesh.h"

#include <mpi.h>

#include <functional>

namespace remanence::internal {

/// Reads, repairs and checks the mesh. Collective; throws InputError on all ranks.
Mesh read_mesh(const MeshSource &source, const MeshUse &use, MPI_Comm communicator);

/// Collective. The size of the whole mesh.
double extent(const Mesh &mesh, MPI_Comm communicator);

/// Runs `work` on the ranks that hold cells, and gives it their communicator. It must throw
/// InputError on all of them or on none; this then throws on all ranks.
void on_holders(const Mesh &mesh, MPI_Comm communicator, const std::function<void(MPI_Comm)> &work);

} // namespace remanence::internal
