// A mesh may end only where there is nothing beyond it. Every crack and every overlap has an outer
// side that lies against a cell, or in one.
#pragma once

#include "solver/mesh/sides.h"

#include <optional>

namespace remanence::internal {

/// The strongest contact between one of the `outer` sides and another cell, if there is any.
std::optional<Contact> find_contact(const Mesh &mesh, const std::vector<Side> &outer);

} // namespace remanence::internal
