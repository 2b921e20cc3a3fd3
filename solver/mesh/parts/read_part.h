#pragma once

#include "solver/mesh/cell_shape.h"

#include <mpi.h>

namespace remanence::internal {

/// Reads, repairs and checks a mesh that is saved in parts, so that no rank holds more than its own
/// cells and those near them. Collective; throws InputError on all ranks.
Mesh read_part(const MeshSource &source, const MeshUse &use, MPI_Comm communicator);

/// Collective. The box round what all ranks hold.
Box box_round_all(const Mesh &mesh, MPI_Comm communicator);

} // namespace remanence::internal
