#pragma once

#include <remanence/measurement.h>

namespace remanence::internal {

struct Offsets {
  double H = 0, B = 0;
};

/// The centre about which the two branches of a loop are each other's mirror image, where that is
/// clearly not the origin and no bias explains it. Both are sorted by rising H, and not mirrored.
Offsets find_offsets(const Curve &falling, const Curve &rising);

/// A single branch shows an offset only in B, and only if the loop has closed well before both
/// ends.
double find_B_offset(const Curve &branch);

} // namespace remanence::internal
