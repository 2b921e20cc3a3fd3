// Views of a measured loop.
#pragma once

#include <remanence/measurement.h>

namespace remanence::internal {

/// The largest size among the values; 0 if there are none.
double largest(const std::vector<double> &values);

/// The size of H at the farther tip.
double reach_of(const MeasuredLoop &loop);

/// Whether one tip is less than two thirds of the other.
bool is_biased(const MeasuredLoop &loop);

/// Whether the points stay far from both tips, as those of a magnet's second quadrant do.
bool lacks_tips(const MeasuredLoop &loop);

/// Restores the order of `falling`, and with it of `recorded`.
void sort_falling(MeasuredLoop &loop);

/// The falling points, and the rising ones as the falling branch of the mirrored loop, if any.
std::vector<MeasuredLoop> branches_of(const MeasuredLoop &loop);

/// With its drift and offset back in `falling`.
MeasuredLoop as_given(MeasuredLoop loop);

/// Drops the points beyond `largest_H`, draws in the tips, and returns how many were dropped.
std::size_t clip(MeasuredLoop &loop, double largest_H);

} // namespace remanence::internal
