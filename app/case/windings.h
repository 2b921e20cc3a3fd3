// [windings.NAME]: phases that lie in many slots, and how they are joined and fed.
#pragma once

#include "app/case/case.h"

namespace remanence::internal {

extern const std::vector<std::string> connection_words;

/// The names of the regions that they fill.
std::vector<std::string> slot_names(const Setting &root, const Case &settings);

/// Adds a coil for each phase, after the other coils.
void read_windings(const Setting &root, const Mesh &mesh, Case &result);

} // namespace remanence::internal
