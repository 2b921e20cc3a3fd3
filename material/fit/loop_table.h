// Tables of H and B that may hold several frequencies and angles, side by side or one under
// another.
#pragma once

#include "material/fit/stretches.h"
#include "material/io/grid.h"

namespace remanence::internal {

/// Whether its columns are several pairs of H and B, or one of them and the other at several
/// setups.
bool is_side_by_side(const Grid &grid);

/// Of such a grid. Throws InputError.
std::vector<Stretch> stretches_side_by_side(Grid grid, const ReadOptions &options,
                                            Findings &findings);

/// What the titles state, from the first line of each table on.
using SetupsByLine = std::map<std::size_t, Setup>;

/// Of a table of one H and one B. Throws InputError.
std::vector<Stretch> stretches_of(TextTable table, const SetupsByLine &titles,
                                  const ReadOptions &options, Findings &findings);

} // namespace remanence::internal
