#pragma once

#include "solver/model.h"

namespace remanence::internal {

/// Throws InputError if the conditions do not suit the mesh, and warns of outer faces without one,
/// on which the `natural` one holds.
FaceLabels label_faces(const Mesh &mesh, const Model &model, Boundary::Kind natural,
                       const std::function<bool(const Position &)> &is_on_axis);

} // namespace remanence::internal
