#include "material/laws/jiles_atherton/paper_method.h"

#include "material/core/root.h"
#include "material/laws/jiles_atherton/shapes.h"

#include <remanence/constants.h>

#include <algorithm>

namespace remanence::internal {
namespace {

/// The root nearest to `guess`, within three decades. If there is none, which happens far from the
/// fixed point, the place where f is least. A change of sign across a pole is no root.
template <typename Function>
double nearest_root(const Function &f, const double guess) {
  constexpr double ratio = 1.1;
  constexpr int three_decades = 73; // in steps of that ratio
  double best = guess;
  for (int step = 0; step < three_decades; ++step)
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

  constexpr int max_iterations = 2000;
  constexpr double settled = 1e-9, collapsed_alpha = 1e-12;
  double alpha = alpha_seed, a = Ms / 3 * (1 / chi("mu_an") + alpha);
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    // The two limits keep k finite and positive while the iteration is still far off.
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
    if (std::abs(next_alpha / alpha - 1) + std::abs(next_a / a - 1) < settled)
      return Parameters{{"Ms", Ms}, {"a", a}, {"k", k}, {"c", c}, {"alpha", alpha}};
    // Half steps, and never more than a factor of two, keep a poor seed from running away.
    alpha *= std::clamp(std::sqrt(next_alpha / alpha), 0.5, 2.0);
    a *= std::clamp(std::sqrt(next_a / a), 0.5, 2.0);
    if (!(alpha > collapsed_alpha && alpha < 1 && std::isfinite(a + k)))
      break;
  }
  return std::nullopt;
}

} // namespace remanence::internal
