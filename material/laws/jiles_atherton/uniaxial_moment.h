// The general anhysteretic function of Raghunathan, Melikhov, Snyder and Jiles, Appl. Phys. Lett.
// 95, 172510 (2009): the mean direction m of a moment with the energy, over kT,
//
//   -h . m + kappa sin^2(angle to the axis).
//
// It is the gradient of ln Z. The paper's (15) is only its component along h.
#pragma once

#include "material/core/surface_table.h"

#include <remanence/internal/small_vector.h>

namespace remanence::internal {

/// The components along and across the axis, for h >= 0 along and across it, by quadrature.
std::array<double, 2> mean_moment(double kappa, double h_along, double h_across);

/// The same from a table, to 1e-6.
class UniaxialMoment {
public:
  UniaxialMoment(double kappa, const Vector<3> &axis);

  /// m and dm/dh.
  std::pair<Vector<3>, Matrix<3>> operator()(const Vector<3> &h) const;

private:
  std::pair<Vector<3>, Matrix<3>> inside_table(const Vector<3> &h) const;

  Vector<3> axis;
  SurfaceTable<2> table;
};

} // namespace remanence::internal
