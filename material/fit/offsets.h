#pragma once

#include <remanence/measurement.h>

namespace remanence::internal {

struct Offsets {
  double H = 0, B = 0;
};

/// The centre about which the two branches of a loop are each other's mirror image, where that is
/// clearly not the origin and no bias explains it. Both are sorted by rising H, and not mirrored.
Offsets find_offsets(const Curve &falling, const Curve &rising);

} // namespace remanence::internal
