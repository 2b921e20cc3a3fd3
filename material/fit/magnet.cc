#include "material/fit/magnet.h"

#include "material/core/plausibility.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {

std::array<double, 2> magnetising_fields(const MeasuredLoop &loop) {
  constexpr double far_stronger = 30;
  return {std::min(loop.amplitude, saturating_field), far_stronger * loop.amplitude};
}

Demagnetisation demagnetise(const std::shared_ptr<const Law> &law, const double angle,
                            const double field, const std::vector<double> &H) {
  const double x = std::cos(angle), y = std::sin(angle);
  MaterialPoint point(law, angle == 0 ? 1 : 2);
  const auto B_at = [&](const double size) {
    const MaterialPoint::Field &B = point.apply_h({size * x, size * y});
    return B[0] * x + B[1] * y;
  };
  Demagnetisation result{{H, {}}, B_at(field) - mu0 * field};
  for (const double size : H)
    result.curve.B.push_back(B_at(size));
  return result;
}

} // namespace remanence::internal
