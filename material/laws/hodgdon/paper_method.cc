#include "material/laws/hodgdon/paper_method.h"

#include "material/core/root.h"

#include <remanence/constants.h>

namespace remanence::internal {

std::optional<Parameters> hodgdon_constants(const DataSheet &sheet, const double alpha,
                                            const double r) {
  if (!has_all(sheet, {"Hm", "Bm", "mu_m", "Br", "mu_r", "Hc", "mu_c"}))
    return std::nullopt;
  const auto mu = [&](const char *key) { return mu0 * sheet.at(key); };
  const double Hcl = sheet.at("Hm"), Bcl = sheet.at("Bm"), Br = sheet.at("Br");
  const double flatness = Hcl * mu("mu_m") / Bcl;
  if (flatness >= 1)
    return std::nullopt;
  const double A2 =
      root_between([&](double x) { return std::sin(x) / x - flatness; }, 1e-9, pi) / (2 * Bcl);
  const double A1 = Hcl / std::tan(A2 * Bcl);
  const double A3 = 1 - (1 / mu("mu_c") + alpha * sheet.at("Hc")) / (A1 * A2);
  const double A4 = (Br - r * Bcl) / Br *
                    std::log(1 / A3 - std::pow(std::cos(A2 * Br), 2) / (A1 * A2 * A3) *
                                          (1 / mu("mu_r") + alpha * A1 * std::tan(A2 * Br)));
  if (!(A3 < 0 && A4 >= 0))
    return std::nullopt;
  return Parameters{{"A1", A1},
                    {"A2", A2},
                    {"A3", A3},
                    {"A4", A4},
                    {"Bcl", Bcl},
                    {"alpha", alpha},
                    {"mu_cl", mu0 * entry_or(sheet, "mu_cl", 1)}};
}

} // namespace remanence::internal
