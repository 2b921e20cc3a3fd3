// Exact integration of a linear relaxation, du = -u dz + d(drive), over a sub-step of length z.
#pragma once

#include "material/core/dual.h"

#include <cmath>

namespace remanence::internal {

/// With a steady drive, u ends at (1 - z first) u0 + first drive, and its mean over the sub-step
/// is first u0 + second drive.
template <int n>
struct Relaxation {
  Dual<n> first;  ///< (1 - exp(-z)) / z
  Dual<n> second; ///< (1 - first) / z

  explicit Relaxation(const Dual<n> &length) {
    const double z = length.value;
    if (z < 0.02) { // the quotients cancel here
      const double f =
          1. / 2 - z * (1. / 6 - z * (1. / 24 - z * (1. / 120 - z * (1. / 720 - z / 5040))));
      const double slope = -1. / 6 + z * (1. / 12 - z * (1. / 40 - z * (1. / 180 - z / 1008)));
      first = length.chain(1 - z * f, -f - z * slope);
      second = length.chain(f, slope);
    } else {
      first = (1 - exp(-length)) / length;
      second = (1 - first) / length;
    }
  }
};

} // namespace remanence::internal
