#include "material/laws/hodgdon/scaled_loops.h"

#include "material/core/validation.h"

#include <remanence/constants.h>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <fmt/format.h>

namespace remanence::internal {
namespace {

SquareLoop<double> end_loop(const Parameters &parameters, const bool hard) {
  const auto get = [&](const char *name) {
    const Value::Numbers &numbers = parameters.at(name).numbers();
    if (numbers.size() > 2)
      throw ParameterError(name, "give two numbers: along the easy axis, and across it");
    return hard ? numbers.back() : numbers.front();
  };
  const SquareLoop<double> loop{get("A1"),    get("A2"),  get("A3"), get("A4"),
                                get("mu_cl"), get("Bcl"), get("r")};
  check_closure(loop);
  if (!(loop.A3 < 0))
    throw ParameterError("A3", "this model needs a loop in both directions; make it negative");
  return loop;
}

std::optional<MonotoneSpline> read_scaling(const Parameters &parameters) {
  if (parameters.count("scaling_table") == 0)
    return std::nullopt;
  const Value::Columns &table = parameters.at("scaling_table").columns();
  const std::vector<double> &psi = table[0], &h = table[1];
  require_rising("scaling_table", {"psi", "rad"}, psi);
  const auto [lowest, highest] = std::minmax_element(h.begin(), h.end());
  constexpr double rounded_angle = 1e-3; // so that 1.571 rad is a right angle
  if (psi.front() != 0 || h.front() != 0 || std::abs(psi.back() - pi / 2) > rounded_angle ||
      h.back() != 1 || *lowest < 0 || *highest > 1)
    throw ParameterError("scaling_table",
                         "run from h = 0 at \"0 deg\" to h = 1 at \"90 deg\", with h between them");
  // Mirrored at both ends, so that h is smooth through the axis and through the plane.
  std::vector<double> x = {-psi[1]}, y = {h[1]};
  x.insert(x.end(), psi.begin(), psi.end());
  y.insert(y.end(), h.begin(), h.end());
  x.push_back(2 * psi.back() - psi.end()[-2]);
  y.push_back(h.end()[-2]);
  return MonotoneSpline(x, y);
}

} // namespace

ScaledLoops::ScaledLoops(const Parameters &parameters)
    : alpha(parameters.at("alpha").number()), ends{end_loop(parameters, false),
                                                   end_loop(parameters, true)},
      scaling_table(read_scaling(parameters)), memory(tabulate_memory()) {
  survey();
}

Sample ScaledLoops::scaling_at(const double psi) const {
  if (scaling_table) {
    const Sample h = (*scaling_table)(psi);
    return {std::clamp(h.value, 0.0, 1.0), h.slope};
  }
  // Equation (17) jumps by 5e-5 at a right angle; this factor closes the gap.
  const double factor = -1 / std::expm1(-pi * pi), decay = std::exp(-4 * psi * psi);
  return {factor * (1 - decay), factor * 8 * psi * decay};
}

SurfaceTable<1> ScaledLoops::tabulate_memory() const {
  // Relative. The quadrature must be well within the table's error.
  static constexpr double table_error = 1e-7, rule_error = 1e-9;
  static constexpr unsigned int max_halvings = 8;
  const auto integral = [this](const double J, const double h) {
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
          {-Bcl(), 0, Bcl()},
          {0, 1},
          table_error * std::max(integral(0, 0)[0], integral(0, 1)[0])};
}

void ScaledLoops::survey() {
  constexpr int n_directions = 20, n_samples = 200;
  double lowest_slope = coercivity = HUGE_VAL, lowest_J = 0, lowest_h = 0, flattest_f = HUGE_VAL;
  for (int direction = 0; direction <= n_directions; ++direction) {
    const double h = static_cast<double>(direction) / n_directions;
    const SquareLoop<double> loop = at(h);
    coercivity = std::min(coercivity, memory(0, h)[0].value);
    susceptibility = std::max(susceptibility, 1 / (loop.A1 * loop.A2 + loop.excess(0)));
    flattest_f = std::min(flattest_f, loop.A1 * loop.A2);
    for (int sample = -n_samples; sample <= n_samples + 1; ++sample) {
      const double J = Bcl() * sample / n_samples;
      if (const double slope = ascending(variable(Vector<1>{{J}})[0], Dual<1>(h)).gradient[0];
          slope < lowest_slope) {
        lowest_slope = slope;
        lowest_J = J;
        lowest_h = h;
      }
    }
  }
  least_slope = std::max(lowest_slope / 2, guard_share * flattest_f);
  if (lowest_slope < least_slope)
    warnings.push_back(fmt::format(
        "Hodgdon's restriction vi fails near |J| = {:.3g} T where the scaling h is {:.2g}: "
        "the slope would turn negative, and a guard holds it positive",
        std::abs(lowest_J), lowest_h));
}

double ScaledLoops::stored_energy(const double J, const double h) const {
  const SquareLoop<double> loop = at(h);
  const double inside = std::min(J, Bcl()), beyond = J - inside;
  return -loop.A1 / loop.A2 * std::log(std::cos(loop.A2 * inside)) +
         beyond * (loop.f_and_slope(inside).first + beyond / (2 * loop.mu_cl));
}

} // namespace remanence::internal
