#pragma once

#include "solver/mesh/mesh.h"

namespace remanence::internal {

/// Throws InputError unless the oriented cells fill one piece of space once, side to side.
void check_joined(const Mesh &mesh);

} // namespace remanence::internal
