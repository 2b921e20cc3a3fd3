// A second-quadrant curve is that of a saturated magnet, whatever field magnetised it.
#pragma once

#include <remanence/law.h>
#include <remanence/measurement.h>

#include <array>

namespace remanence::internal {

struct Demagnetisation {
  Curve curve;
  double top_polarisation; ///< under the magnetising field
};

/// A field no stronger than that of a case's `magnetised`, and a far stronger one. A model that
/// falls along the same curve from both is saturated by the first.
std::array<double, 2> magnetising_fields(const MeasuredLoop &loop);

/// The fall through `H` after one pulse of `field` on the new material. Throws ConvergenceError.
Demagnetisation demagnetise(const std::shared_ptr<const Law> &law, double angle, double field,
                            const std::vector<double> &H);

} // namespace remanence::internal
