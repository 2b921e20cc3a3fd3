// Exact integration of a linear relaxation, du = -u dz + d(drive), over a sub-step of length z.
#pragma once

#include <remanence/internal/dual.h>

#include <cmath>

namespace remanence::internal {

/// With a steady drive, u ends at (1 - z first) u0 + first drive, and its mean over the sub-step
/// is first u0 + second drive.
template <typename Number>
struct Relaxation {
  Number first;  ///< (1 - exp(-z)) / z
  Number second; ///< (1 - first) / z

  explicit Relaxation(const Number &length) {
    using Real = RealOf<Number>;
    const Real z = value_of(length);
    const Mask<Real> is_short = z < 0.02; // the quotients cancel here
    SampleOf<Real> one{}, two{};
    if (any(is_short)) {
      two = {1. / 2 -
                 z * (1. / 6 - z * (1. / 24 - z * (1. / 120 - z * (1. / 720 - z * (1. / 5040))))),
             -1. / 6 + z * (1. / 12 - z * (1. / 40 - z * (1. / 180 - z * (1. / 1008))))};
      one = {1 - z * two.value, -two.value - z * two.slope};
    }
    if (!all(is_short)) {
      const Real decay = exp(-z), reciprocal = 1 / z;
      const Real mean = (1 - decay) * reciprocal, rest = (1 - mean) * reciprocal;
      one = select(is_short, one, {mean, (decay - mean) * reciprocal});
      two = select(is_short, two, {rest, -(one.slope + rest) * reciprocal});
    }
    first = one.of(length);
    second = two.of(length);
  }
};

} // namespace remanence::internal
