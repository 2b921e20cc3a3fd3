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

  /// m and dm/dh. The components that h lacks are zero, and those of m are left out.
  template <int n, typename Real = double>
  std::pair<Vector<n, Real>, Matrix<n, Real>> operator()(const Vector<n, Real> &h) const {
    // Beyond the table only the direction of h matters.
    const Mask<Real> is_far = dot(h, h) > table_end * table_end;
    Real shrink = 1;
    if (any(is_far))
      shrink = select(is_far, table_end / norm(h), 1);
    const Vector<n, Real> inside = shrink * h;
    auto result = inside_table(inside);
    if (any(is_far))
      for (Vector<n, Real> &row : result.second.entries) {
        const Real radial = select(is_far, dot(row, inside) / (table_end * table_end), 0);
        row = shrink * (row - radial * inside);
      }
    return result;
  }

  static constexpr double table_end = 2.5e6;

private:
  template <int n, typename Real>
  std::pair<Vector<n, Real>, Matrix<n, Real>> inside_table(const Vector<n, Real> &h) const {
    const Vector<n> leading_axis = make_vector<n>([&](int i) { return axis[i]; });
    const Real along = dot(h, leading_axis);
    const Vector<3, Real> sideways =
        make_vector<3>([&](int i) { return i < n ? h[i] - along * axis[i] : -along * axis[i]; });
    const Real across = norm(sideways);
    const auto samples = table.in_lanes(abs(along), across);
    const SurfaceSampleOf<Real> &m_along = samples[0], &m_across = samples[1];

    const Mask<Real> on_axis = across < negligible;
    const Real per_across = select(on_axis, 0, 1 / across);
    const Vector<n, Real> up = select(along < 0, -1, 1) * leading_axis,
                          out = make_vector<n>([&](int i) { return per_across * sideways[i]; });
    const Real ratio = select(on_axis, m_across.d_dy, m_across.value * per_across);
    const auto row = [&](int i) {
      Vector<n, Real> slope = ((m_along.d_dx - ratio) * up[i] + m_across.d_dx * out[i]) * up +
                              (m_along.d_dy * up[i] + (m_across.d_dy - ratio) * out[i]) * out;
      slope[i] = slope[i] + ratio;
      return slope;
    };
    return {m_along.value * up + m_across.value * out, make_vector<n>(row)};
  }

  Vector<3> axis;
  SurfaceTable<2> table;
};

} // namespace remanence::internal
