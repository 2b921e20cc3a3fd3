#include "benchmarks/speed/steels.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <cmath>

namespace remanence::benchmarks {
namespace {

constexpr double A1 = 800, A2 = 0.775, Bcl = 1.97;

/// `point(i)` gives H and B for i from 1 to 200.
template <typename Point>
std::string curve_through(const Point &point) {
  std::string rows;
  for (int i = 1; i <= 200; ++i) {
    const auto [H, B] = point(i);
    rows += fmt::format("[{}, {}],", H, B);
  }
  return "materials.steel={law='curve', table=[" + rows + "]}";
}

double slope_at_closure() {
  return A1 * A2 / std::pow(std::cos(A2 * Bcl), 2);
}

} // namespace

std::string anhysteretic_steel() {
  return curve_through([](const int i) {
    const double x = std::sinh(i / 30.0), M = 1.6e6 * (1 / std::tanh(x) - 1 / x);
    const double H = 560 * x - 7e-4 * M;
    return std::pair(H, mu0 * (H + M));
  });
}

std::string hodgdon_steel() {
  return fmt::format("materials.steel={{law='hodgdon', A1={}, A2={}, A3=-16, A4=0.5, mu_cl={}, "
                     "Bcl={}}}",
                     A1, A2, 1 / slope_at_closure(), Bcl);
}

std::string anhysteretic_hodgdon_steel() {
  return curve_through([](const int i) {
    const double B = Bcl * i / 160;
    return std::pair(
        A1 * std::tan(A2 * std::min(B, Bcl)) + slope_at_closure() * std::max(B - Bcl, 0.0), B);
  });
}

} // namespace remanence::benchmarks
