#pragma once

#include "solver/model.h"

namespace remanence::internal {

/// On the rank with the whole mesh. Throws InputError for a coil of given shape that can make no
/// field in it, and warns of one that it cuts off or does not resolve.
void check_coil_shapes(const Mesh &mesh, const Model &model);

} // namespace remanence::internal
