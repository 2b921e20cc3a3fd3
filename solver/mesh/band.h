#pragma once

#include "solver/mesh/mesh.h"

namespace remanence::internal {

/// Draws the `edges` of a circle about the origin out or in to `radius`, in layers of cells of the
/// mesh's own kind. A boundary that meets the end of an arc goes on across them. Returns the edges
/// at `radius`.
std::vector<FaceKey> fill_band(Mesh &mesh, std::vector<FaceKey> edges, double radius,
                               unsigned int region);

} // namespace remanence::internal
