// What the text round a file's tables says of the sample.
#pragma once

#include "material/fit/findings.h"
#include "material/io/grid.h"

namespace remanence::internal {

/// Sets the density, thickness, resistivity and temperature that lines name and state. Throws
/// InputError.
void read_preamble(const Grids &found, Findings &findings);

} // namespace remanence::internal
