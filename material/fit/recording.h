#pragma once

#include <remanence/measurement.h>

namespace remanence::internal {

/// The loops in recordings that were made one after another. Equal amplitudes join into one loop.
std::vector<MeasuredLoop> loops_in(const std::vector<Curve> &recordings);

/// Drops the points beyond `largest_H`, and takes that as the amplitude.
void clip(MeasuredLoop &loop, double largest_H);

} // namespace remanence::internal
