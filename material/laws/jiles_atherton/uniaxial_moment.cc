#include "material/laws/jiles_atherton/uniaxial_moment.h"

#include "material/core/bessel.h"
#include "material/core/root.h"

#include <remanence/constants.h>

#include <boost/math/quadrature/gauss.hpp>

namespace remanence::internal {
namespace {

/// The table's panels double in width from the first. Its error is a share of Ms.
constexpr double first_panel = 0.6, table_error = 8e-7;

std::vector<double> breaks() {
  std::vector<double> points = {0, first_panel};
  while (points.back() < UniaxialMoment::table_end)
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

} // namespace remanence::internal
