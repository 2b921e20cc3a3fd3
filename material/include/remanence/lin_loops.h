#pragma once

#include <remanence/measurement.h>

namespace remanence {

/// Symmetric loops from a normal curve and the intrinsic coercivity at its last point, by the
/// construction of Lin, Zhou, Lu, Chen and Rosu. There is one for each amplitude in A/m, with its
/// tip on the curve. Throws InputError.
std::vector<MeasuredLoop> lin_loops(const Curve &normal_curve, double intrinsic_coercivity,
                                    const std::vector<double> &amplitudes);

/// The same for the major loop and a few minor ones, spread over B.
std::vector<MeasuredLoop> lin_loops(const Curve &normal_curve, double intrinsic_coercivity);

} // namespace remanence
