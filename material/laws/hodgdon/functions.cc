#include "material/laws/hodgdon/functions.h"

#include "material/core/validation.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {

std::vector<Column> square_loop_columns() {
  return {{"B", "T"}, {"f", "A/m"}, {"g", "A/m/T"}};
}

std::vector<Column> isoperm_columns() {
  return {{"H", "A/m"}, {"f", "T"}, {"g", "H/m"}};
}

void check_closure(const SquareLoop<double> &loop) {
  constexpr double largest_angle = 0.999 * pi / 2; // nearer to the pole, f outruns its tables
  if (loop.A2 * loop.Bcl > largest_angle)
    throw ParameterError("A2",
                         fmt::format("tan(A2 B) is infinite before Bcl; keep A2 below {:.4g} 1/T",
                                     largest_angle / loop.Bcl));
}

std::optional<HodgdonFunctions>
HodgdonFunctions::from_table(const Parameters &parameters, const std::vector<Column> &columns,
                             const std::vector<std::string> &constants) {
  const bool has_table = parameters.count("table") != 0;
  for (const std::string &name : constants)
    require_only_if(parameters, name, !has_table, "a material without a `table`");
  if (!has_table)
    return std::nullopt;
  const Value::Columns &table = parameters.at("table").columns();
  const std::vector<double> &X = table[0], &f = table[1], &g = table[2];
  if (X[0] != 0 || f[0] != 0)
    throw ParameterError("table",
                         "f is odd, so start with a row at " + columns[0].name + " = 0 with f = 0");
  require_rising("table", columns[0], X);
  require_rising("table", columns[1], f);
  if (*std::min_element(g.begin(), g.end()) <= 0)
    throw ParameterError("table", "g is the slope of the loop where it meets f; make it positive");
  return HodgdonFunctions(Tables{MonotoneSpline(X, f, g.back()), MonotoneSpline(X, g)}, X.back(),
                          X.back() / 4);
}

HodgdonFunctions HodgdonFunctions::square_loop(const Parameters &parameters) {
  if (auto tables =
          from_table(parameters, square_loop_columns(), {"A1", "A2", "A3", "A4", "Bcl", "mu_cl"}))
    return *tables;
  const auto get = [&](const char *name) { return parameters.at(name).number(); };
  const SquareLoop<double> loop{get("A1"),    get("A2"),  get("A3"), get("A4"),
                                get("mu_cl"), get("Bcl"), get("r")};
  check_closure(loop);
  return {loop, loop.Bcl, loop.Bcl / 2};
}

HodgdonFunctions HodgdonFunctions::isoperm(const Parameters &parameters) {
  if (auto tables = from_table(parameters, isoperm_columns(), {"A1", "A2", "A3", "A4"}))
    return *tables;
  const auto get = [&](const char *name) { return parameters.at(name).number(); };
  const Isoperm form{get("A1"), get("A2"), get("A3"), get("A4")};
  constexpr double closing_decays = 30; // exp(-A4 H) is then below 1e-13
  return {form, closing_decays / form.A4, 1 / std::max(form.A2, form.A4)};
}

Sample HodgdonFunctions::f(const double X) const {
  if (const auto *const loop = std::get_if<SquareLoop<double>>(&form)) {
    const auto [value, slope] = loop->f_and_slope(X);
    return {value, slope};
  }
  if (const auto *const soft = std::get_if<Isoperm>(&form))
    return {soft->A1 * std::atan(soft->A2 * X) + mu0 * X,
            soft->A1 * soft->A2 / (1 + std::pow(soft->A2 * X, 2)) + mu0};
  return std::get<Tables>(form).f(X);
}

double HodgdonFunctions::excess(const double X) const {
  if (const auto *const loop = std::get_if<SquareLoop<double>>(&form))
    return loop->excess(X);
  if (const auto *const soft = std::get_if<Isoperm>(&form))
    return -soft->A3 * f(X).slope * std::exp(-soft->A4 * X);
  return std::get<Tables>(form).g(X).value - f(X).slope;
}

double HodgdonFunctions::end_mismatch() const {
  return std::holds_alternative<Tables>(form) ? std::abs(excess(end)) / f(end).slope : 0.0;
}

} // namespace remanence::internal
