// The keys that make a region a solid conductor.
#pragma once

#include "app/case/case.h"

namespace remanence::internal {

/// From an entry under [regions], for one of the regions that it stands for.
void read_conductor(const Setting &setting, const Mesh &mesh, unsigned int region, Case &result);

/// Throws InputError unless each side of the coil is stranded, or one solid turn of its own. The
/// model has the coils before this one.
void check_solid_sides(const Setting &setting, const Coil &coil, const Model &model);

} // namespace remanence::internal
