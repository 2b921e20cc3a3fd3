// Numbers and turns the cells of a part as they would be in the unpartitioned mesh, whose tags Gmsh
// keeps. A checkpoint of either then suits the other. Both calls are collective.
#pragma once

#include "solver/mesh/parts/mesh_part.h"

namespace remanence::internal {

/// Replaces the tags by positions in the whole mesh. This rank had `n_as_read` cells before they
/// were split. Throws InputError on all ranks if there are too many.
void number_cells(Mesh &mesh, std::size_t n_as_read, MPI_Comm communicator);

/// Makes neighbours agree on the direction of their edge, as deal.II's consistently_order_cells
/// does for a whole mesh.
void turn_quadrilaterals(MeshPart &part);

} // namespace remanence::internal
