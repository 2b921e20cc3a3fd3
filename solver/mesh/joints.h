#pragma once

#include "solver/mesh/sides.h"

namespace remanence::internal {

/// Throws InputError unless the oriented cells fill one piece of space once, side to side.
void check_joined(const Mesh &mesh);

/// The outer sides of one piece of the mesh, and those of the rest.
struct Shores {
  std::vector<Side> own, other;
};

/// Throws InputError if the shores share a vertex. What crosses a point or an edge depends only on
/// the size of the cells there.
void refuse_hinge(const Mesh &mesh, const Shores &shores);

/// Throws InputError, with the place where the shores are nearest.
[[noreturn]] void refuse_gap(const Mesh &mesh, const Shores &shores);

} // namespace remanence::internal
