#include "material/laws/hodgdon/film_constants.h"

#include "material/core/validation.h"

#include <remanence/constants.h>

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

FilmConstants::FilmConstants(const Parameters &parameters)
    : alpha(parameters.at("alpha").number()), ends{end_loop(parameters, false),
                                                   end_loop(parameters, true)},
      scaling_table(read_scaling(parameters)) {}

Sample FilmConstants::scaling_at(const double psi) const {
  if (scaling_table) {
    const Sample h = (*scaling_table)(psi);
    return {std::clamp(h.value, 0.0, 1.0), h.slope};
  }
  // Equation (17) jumps by 5e-5 at a right angle; this factor closes the gap.
  const double factor = -1 / std::expm1(-pi * pi), decay = std::exp(-4 * psi * psi);
  return {factor * (1 - decay), factor * 8 * psi * decay};
}

CubicTable FilmConstants::scaling_by_cosine(const double first_slope) const {
  constexpr int n_intervals = 720; // (17) is then met to 1e-11
  std::vector<double> cosines = {0}, values = {1}, slopes = {first_slope};
  for (int i = n_intervals - 1; i > 0; --i) {
    const double psi = pi / 2 * i / n_intervals;
    const Sample h = scaling_at(psi);
    cosines.push_back(std::cos(psi));
    values.push_back(h.value);
    slopes.push_back(-h.slope / std::sin(psi));
  }
  slopes.push_back(values.back() / (cosines.back() - 1));
  cosines.push_back(1);
  values.push_back(0);
  return {cosines, values, slopes};
}

std::string broken_restriction(const double J, const double h) {
  return fmt::format(
      "Hodgdon's restriction vi fails near |J| = {:.3g} T where the scaling h is {:.2g}: "
      "the slope would turn negative, and a guard holds it positive",
      std::abs(J), h);
}

} // namespace remanence::internal
