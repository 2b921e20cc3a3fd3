#include "material/laws/hodgdon/scaled_loops.h"

#include "material/laws/hodgdon/major_branch.h"

#include <remanence/constants.h>

#include <boost/math/quadrature/gauss_kronrod.hpp>

namespace remanence::internal {

ScaledLoops::ScaledLoops(const Parameters &parameters)
    : FilmConstants(parameters), memory(tabulate_memory()),
      by_cosine(scaling_by_cosine(-scaling_at(pi / 2).slope)) {
  survey();
}

SurfaceTable<1> ScaledLoops::tabulate_memory() const {
  // Relative. The quadrature must be well within the table's error.
  static constexpr double table_error = 1e-7, rule_error = 1e-9;
  static constexpr unsigned int max_halvings = 8;
  const auto integral = [this](const double h, const double J) {
    const SquareLoop<double> loop = at(h);
    const auto fading = [&](double x) {
      return loop.excess(std::abs(x)) * std::exp(-alpha * (J - x));
    };
    using Rule = boost::math::quadrature::gauss_kronrod<double, 31>;
    return std::array<double, 1>{
        Rule::integrate(fading, -Bcl(), std::min(J, 0.0), max_halvings, rule_error) +
        Rule::integrate(fading, 0.0, std::max(J, 0.0), max_halvings, rule_error)};
  };
  return {integral,
          {0, 1},
          {-Bcl(), 0, Bcl()},
          table_error * std::max(integral(0, 0)[0], integral(1, 0)[0])};
}

void ScaledLoops::survey() {
  constexpr int n_directions = 20, n_samples = 200;
  double lowest_slope = coercivity = HUGE_VAL, lowest_J = 0, lowest_h = 0, flattest_f = HUGE_VAL;
  for (int direction = 0; direction <= n_directions; ++direction) {
    const double h = static_cast<double>(direction) / n_directions;
    const SquareLoop<double> loop = at(h);
    coercivity = std::min(coercivity, memory(h, 0)[0].value);
    susceptibility = std::max(susceptibility, 1 / (loop.A1 * loop.A2 + loop.excess(0)));
    flattest_f = std::min(flattest_f, loop.A1 * loop.A2);
    MajorBranch branch(*this, h);
    for (int sample = -n_samples; sample <= n_samples + 1; ++sample) {
      const double J = Bcl() * sample / n_samples;
      if (const double slope = branch.at(J).slope; slope < lowest_slope) {
        lowest_slope = slope;
        lowest_J = J;
        lowest_h = h;
      }
    }
  }
  least_slope = std::max(lowest_slope / 2, guard_share * flattest_f);
  if (lowest_slope < least_slope)
    warnings.push_back(broken_restriction(lowest_J, lowest_h));
}

} // namespace remanence::internal
