#include "material/laws/jiles_atherton/uniaxial_moment.h"

#include "material/core/bessel.h"
#include "material/core/root.h"

#include <remanence/constants.h>

#include <boost/math/quadrature/gauss.hpp>

namespace remanence::internal {
namespace {

/// The table's panels double in width from the first. Its error is a share of Ms.
constexpr double first_panel = 0.6, table_error = 8e-7;
constexpr double table_end = 2.5e6;

std::vector<double> breaks() {
  std::vector<double> points = {0, first_panel};
  while (points.back() < table_end)
    points.push_back(2 * points.back());
  return points;
}

} // namespace

std::array<double, 2> mean_moment(const double kappa, const double h_along, const double h_across) {
  // The azimuth integrates to Bessel functions, and the two hemispheres fold into one, on which
  // the exponent has a single peak. Only its neighbourhood counts, and nothing overflows there.
  const auto exponent = [&](double angle) {
    const double cosine = std::cos(angle);
    return (h_along + kappa * cosine) * cosine + h_across * std::sin(angle);
  };
  // The peak and the cuts only divide the range of integration, so they need not be exact.
  const double peak = root_between(
      [&](double angle) {
        return h_across / std::sin(angle) - h_along / std::cos(angle) - 2 * kappa;
      },
      1e-9, pi / 2 - 1e-9, 1e-7);
  const double top = std::max({exponent(peak), exponent(0), exponent(pi / 2)});
  constexpr double cut = 25; // below exp(-25) of its peak, the weight is beneath the table's error
  const auto above_cut = [&](double angle) { return exponent(angle) - top + cut; };
  const double centre = exponent(peak) == top ? peak : exponent(0) == top ? 0 : pi / 2;
  const double first = above_cut(0) > 0 ? 0 : root_between(above_cut, 0, centre, 1e-5);
  const double last =
      above_cut(pi / 2) > 0 ? pi / 2 : root_between(above_cut, centre, pi / 2, 1e-5);

  using Rule = boost::math::quadrature::gauss<double, 20>;
  double weight_sum = 0, along = 0, across = 0;
  for (const double half_length : {(first - centre) / 2, (last - centre) / 2})
    for (std::size_t i = 0; half_length != 0 && i < 2 * Rule::abscissa().size(); ++i) {
      const double angle =
          centre + half_length * (1 + (i % 2 == 0 ? 1 : -1) * Rule::abscissa()[i / 2]);
      const double cosine = std::cos(angle), sine = std::sin(angle);
      const double weight = std::abs(half_length) * Rule::weights()[i / 2] * sine *
                            std::exp((h_along + kappa * cosine) * cosine + h_across * sine - top);
      const double imbalance = -std::expm1(-2 * h_along * cosine);
      const double ring = weight * scaled_bessel_i(0, h_across * sine);
      weight_sum += ring * (2 - imbalance);
      along += ring * imbalance * cosine;
      across += weight * scaled_bessel_i(1, h_across * sine) * (2 - imbalance) * sine;
    }
  return {along / weight_sum, across / weight_sum};
}

UniaxialMoment::UniaxialMoment(const double kappa, const Vector<3> &axis)
    : axis(axis), table([kappa](double x, double y) { return mean_moment(kappa, x, y); }, breaks(),
                        breaks(), table_error) {}

std::pair<Vector<3>, Matrix<3>> UniaxialMoment::operator()(const Vector<3> &h) const {
  if (dot(h, h) <= table_end * table_end)
    return inside_table(h);
  // Beyond the table only the direction of h matters.
  const DualVector<3> far = variable(h), edge = (table_end / norm(far)) * far;
  const auto [m, slope] = inside_table(value(edge));
  return {m, product(slope, jacobian(edge))};
}

std::pair<Vector<3>, Matrix<3>> UniaxialMoment::inside_table(const Vector<3> &h) const {
  const double along = dot(h, axis);
  const Vector<3> sideways = h - along * axis, up = std::copysign(1.0, along) * axis;
  const double across = norm(sideways);
  const auto [m_along, m_across] = table(std::abs(along), across);
  const bool on_axis = across < negligible;
  const Vector<3> out = (on_axis ? 0.0 : 1 / across) * sideways;
  const double ratio = on_axis ? m_across.d_dy : m_across.value / across;

  Matrix<3> slope;
  for (int i = 0; i < 3; ++i) {
    slope[i] = ((m_along.d_dx - ratio) * up[i] + m_across.d_dx * out[i]) * up +
               (m_along.d_dy * up[i] + (m_across.d_dy - ratio) * out[i]) * out;
    slope[i][i] += ratio;
  }
  return {m_along.value * up + m_across.value * out, slope};
}

} // namespace remanence::internal
