#pragma once

#include "solver/model.h"

namespace remanence::internal {

/// For each face under a condition, the position of that condition in `model.boundaries`.
/// Throws InputError if the conditions do not suit the mesh, and warns of outer faces without one.
std::map<FaceKey, unsigned int> label_faces(const Mesh &mesh, const Model &model);

} // namespace remanence::internal
