#pragma once

#include <functional>
#include <optional>

namespace remanence::internal {

/// The integral of a function that may jump anywhere. It is sampled four times in each panel, and
/// each jump between two of them is found by halving. Nothing if it varies too fast to be followed.
///
/// It is followed to 1e-11 of its peak, or of `least_size` if that is more.
///
/// Library rules leave out the ends of their panels, and so overlook a jump near one.
std::optional<double> integrate_with_jumps(const std::function<double(double)> &function,
                                           double from, double to, int n_panels, double least_size);

} // namespace remanence::internal
