#pragma once

#include "solver/model.h"

#include <mpi.h>

namespace remanence::internal {

/// Collective among the `holders` of the mesh. Throws InputError for a coil of given shape that can
/// make no field in it, and warns of one that it cuts off or does not resolve.
void check_coil_shapes(const Mesh &mesh, const Model &model, MPI_Comm holders);

} // namespace remanence::internal
