#pragma once

#include "app/case/case.h"

namespace remanence::internal {

/// The keys of the kind of 3D coil that this is: with a path, with regions, or else a racetrack.
std::vector<std::string> shape_keys(const Setting &setting);

/// Sets one of the coil's three descriptions.
void read_shape(const Setting &setting, const Mesh &mesh, Coil &coil);

} // namespace remanence::internal
