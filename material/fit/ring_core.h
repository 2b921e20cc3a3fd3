// An oscilloscope's record of a ring core: the primary current and the open secondary's voltage.
#pragma once

#include "material/fit/findings.h"
#include "material/io/grid.h"

namespace remanence::internal {

/// Whether its headings are those of times and of two channels, and of no field.
bool holds_channels(const Grid &grid);

/// Adds the settled loop. Throws InputError.
void read_ring_core(const Grid &grid, const ReadOptions &options, Findings &findings);

} // namespace remanence::internal
