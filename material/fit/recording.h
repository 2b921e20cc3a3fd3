#pragma once

#include "material/fit/sweeps.h"

namespace remanence::internal {

/// The loops in recordings that were made one after another. Equal tips join into one loop.
std::vector<MeasuredLoop> loops_in(const std::vector<Curve> &recordings, Notes &notes);

} // namespace remanence::internal
