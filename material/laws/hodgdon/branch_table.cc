#include "material/laws/hodgdon/branch_table.h"

#include <boost/math/quadrature/gauss.hpp>

namespace remanence::internal {

BranchTable::BranchTable(const FilmConstants &film)
    : Bcl(film.Bcl()), alpha(film.alpha), closed_fading(alpha),
      nodes(static_cast<std::size_t>(2 * n_half + 1) * (n_rows + 1)) {
  for (int row = 0; row <= n_rows; ++row)
    integrate_row(film, row);
  for (int column = -n_half; column <= n_half; ++column)
    difference_column(column);
}

void BranchTable::integrate_row(const FilmConstants &film, const int row) {
  const double h = static_cast<double>(row) / n_rows;
  const SquareLoop<double> loop = film.at(h);
  const auto f = [&](const double J) {
    return std::copysign(loop.f_and_slope(std::abs(J)).first, J);
  };
  /// The slope of I that the floor allows, where it would be `wanted`.
  const auto held = [&](const double wanted, const double J, const double f_slope) {
    const double slope = std::max(wanted, (floor_share - 1) * f_slope);
    least_slope = std::min(least_slope, f_slope + slope);
    if (slope > wanted && warnings.empty())
      warnings.push_back(broken_restriction(J, h));
    return slope;
  };

  node(-n_half, row) = {0, loop.excess(Bcl), 0};
  for (int column = 1 - n_half; column <= n_half; ++column) {
    const double from = J_at(column - 1.0), J = J_at(static_cast<double>(column)), width = J - from;
    const Node &last = node(column - 1, row);
    // With the drive at J taken out, what is left vanishes there, so fast fading does no harm.
    const double drive = loop.excess(std::abs(J)), gone = -std::expm1(-alpha * width);
    const double rest = boost::math::quadrature::gauss<double, 3>::integrate(
        [&](double x) { return (loop.excess(std::abs(x)) - drive) * std::exp(-alpha * (J - x)); },
        from, J);
    const double I = std::max(last[0] + gone * (drive / alpha - last[0]) + rest,
                              last[0] + (floor_share - 1) * (f(J) - f(from)));
    const double slope = held(drive - alpha * I, J, loop.f_and_slope(std::abs(J)).second);
    node(column, row) = {
        I, slope, last[2] + width * Cubic(last[0], width * last[1], I, width * slope).integral(1)};
  }
  const double I = node(n_half, row)[0];
  if (const double slope = held(-alpha * I, Bcl, 1 / loop.mu_cl); slope > -alpha * I)
    closed_fading = std::min(closed_fading, -slope / I);
}

void BranchTable::difference_column(const int column) {
  // Of fourth order: for the first row, for the second, and for those with two on either side.
  constexpr std::array<std::array<double, 5>, 3> weights = {
      {{-25, 48, -36, 16, -3}, {-3, -10, 18, -6, 1}, {1, -8, 0, 8, -1}}};
  for (int row = 0; row <= n_rows; ++row) {
    const int way = 2 * row < n_rows ? 1 : -1, place = std::min({row, n_rows - row, 2});
    for (int entry = 0; entry < 3; ++entry)
      for (int i = 0; i < 5; ++i)
        node(column, row)[entry + 3] +=
            way * weights[place][i] / 12 * node(column, row + way * (i - place))[entry];
  }
}

} // namespace remanence::internal
