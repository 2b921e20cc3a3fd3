#pragma once

#include "solver/model.h"

#include <mpi.h>

namespace remanence::internal {

/// Throws InputError if the conditions do not suit the mesh, and warns of outer faces without one,
/// on which the `natural` one holds. Collective among the `holders` of the mesh.
FaceLabels label_faces(const Mesh &mesh, const Model &model, Boundary::Kind natural,
                       const std::function<bool(const Position &)> &is_on_axis, MPI_Comm holders);

} // namespace remanence::internal
