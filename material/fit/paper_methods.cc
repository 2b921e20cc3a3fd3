#include "material/fit/paper_methods.h"

#include "material/core/root.h"
#include "material/laws/jiles_atherton/shapes.h"

#include <remanence/constants.h>

#include <algorithm>

namespace remanence::internal {
namespace {

bool has_all(const DataSheet &sheet, const std::vector<std::string> &keys) {
  return std::all_of(keys.begin(), keys.end(),
                     [&](const std::string &key) { return sheet.count(key) != 0; });
}

/// The root nearest to `guess`, within three decades. If there is none, which happens far from the
/// fixed point, the place where f is least. A change of sign across a pole is no root.
template <typename Function>
double nearest_root(const Function &f, const double guess) {
  constexpr double ratio = 1.1;
  double best = guess;
  for (int step = 0; step < 73; ++step)
    for (const double low : {guess * std::pow(ratio, step), guess * std::pow(ratio, -step - 1)}) {
      if (f(low) * f(low * ratio) <= 0)
        if (const double root = root_between(f, low, low * ratio);
            std::abs(f(root)) <= 1e-6 * std::abs(f(low) - f(low * ratio)))
          return root;
      if (std::abs(f(low)) < std::abs(f(best)))
        best = low;
    }
  return best;
}

} // namespace

std::optional<Parameters> jiles_iteration(const DataSheet &sheet, const double alpha_seed) {
  if (!has_all(sheet, {"Bs", "mu_in", "mu_an", "Hm", "Bm", "mu_m", "Br", "mu_r", "mu_c"}))
    return std::nullopt;
  const auto chi = [&](const char *key) { return sheet.at(key) - 1; };
  const double Ms = sheet.at("Bs") / mu0, Hm = sheet.at("Hm"), Mm = sheet.at("Bm") / mu0 - Hm;
  const double Mr = sheet.at("Br") / mu0, Hc = entry_or(sheet, "Hci", entry_or(sheet, "Hc", 0));
  const Shape langevin(Shape::Kind::langevin);
  const auto Man = [&](double He, double a) { return Ms * He / a * langevin(He / a).ratio; };
  const auto slope = [&](double He, double a) { return Ms / a * langevin(He / a).slope; };

  double alpha = alpha_seed, a = Ms / 3 * (1 / chi("mu_an") + alpha);
  for (int iteration = 0; iteration < 2000; ++iteration) {
    const double c = std::min(0.95, 3 * a * chi("mu_in") / Ms);
    const double k =
        Man(Hc, a) / (1 - c) *
        (alpha + (1 - c) / std::max(chi("mu_c") - c * slope(Hc, a), 0.01 * chi("mu_c")));
    const double next_alpha = nearest_root(
        [&](double x) {
          return Man(x * Mr, a) + k / (x / (1 - c) + 1 / (chi("mu_r") - c * slope(x * Mr, a))) - Mr;
        },
        alpha);
    const double next_a = nearest_root(
        [&](double x) {
          return Man(Hm + next_alpha * Mm, x) -
                 (1 - c) * k * chi("mu_m") / (next_alpha * chi("mu_m") + 1) - Mm;
        },
        a);
    if (std::abs(next_alpha / alpha - 1) + std::abs(next_a / a - 1) < 1e-9)
      return Parameters{{"Ms", Ms}, {"a", a}, {"k", k}, {"c", c}, {"alpha", alpha}};
    // Half steps, and never more than a factor of two, keep a poor seed from running away.
    alpha *= std::clamp(std::sqrt(next_alpha / alpha), 0.5, 2.0);
    a *= std::clamp(std::sqrt(next_a / a), 0.5, 2.0);
    if (!(alpha > 1e-12 && alpha < 1 && std::isfinite(a + k)))
      break;
  }
  return std::nullopt;
}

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
