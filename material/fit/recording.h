#pragma once

#include "material/fit/sweeps.h"

namespace remanence::internal {

/// The loops in recordings that were made one after another. Equal tips join into one loop.
std::vector<MeasuredLoop> loops_in(const std::vector<Curve> &recordings, Notes &notes);

/// The same from closed cycles, each from any point and with H in any course between its tips.
std::vector<MeasuredLoop> loops_of_cycles(const std::vector<Curve> &cycles, Notes &notes);

} // namespace remanence::internal
