#include "material/laws/hodgdon/restrictions.h"

#include <fmt/format.h>

namespace remanence::internal {

std::vector<std::string> broken_restrictions(const HodgdonFunctions &functions,
                                             const MemoryIntegral &memory, const double alpha,
                                             const bool is_isoperm) {
  std::vector<std::string> warnings;
  constexpr double table_rounding = 0.01;
  if (functions.end_mismatch() > table_rounding)
    warnings.push_back(
        fmt::format("Hodgdon's restriction {} fails at the end of the table, where g does "
                    "not meet the slope of f; extend the table to closure",
                    is_isoperm ? "ii" : "v"));
  const auto check = [&](const char *consequence, const auto &fails) {
    std::vector<double> failing;
    for (const double X : MemoryIntegral::nodes(functions))
      if (fails(X))
        failing.push_back(X);
    if (!failing.empty())
      warnings.push_back(
          fmt::format("Hodgdon's restriction {} fails for |{}| from {:.3g} to {:.3g} {}: {}",
                      is_isoperm ? "iii" : "vi", is_isoperm ? "H" : "B", failing.front(),
                      failing.back(), is_isoperm ? "A/m" : "T", consequence));
  };
  // The margin forgives the slope of a spline through a table of f.
  check("g is on the wrong side of f', so a loop there gives out energy; change A3 or g",
        [&](double X) {
          return (is_isoperm ? 1 : -1) * functions.excess(X) > 0.02 * functions.f(X).slope;
        });
  check("after saturation the slope would turn negative, and a guard holds it positive",
        [&](double X) {
          return functions.f(X).slope + functions.excess(X) <
                 alpha * std::max(std::abs(memory(X).value), std::abs(memory(-X).value));
        });
  return warnings;
}

} // namespace remanence::internal
