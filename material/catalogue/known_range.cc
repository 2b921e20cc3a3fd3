#include "material/catalogue/known_range.h"

#include "material/laws/curve/magnet_curve.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

using Field = std::array<double, 3>;

/// "Well beyond": by this share of the largest B, or at this multiple of the frequency.
constexpr double margin_of_B = 0.1, multiple_of_frequency = 2;
/// A table that ends with a lower dB/dH is saturated, and leaves nothing to guess.
constexpr double saturated_slope = 2 * mu0;

double length(const Field &field) {
  return std::sqrt(field[0] * field[0] + field[1] * field[1] + field[2] * field[2]);
}

/// Data are of the material itself, which is only this share of a stack.
Field B_inside(const Exposure &point, const double share) {
  Field B{};
  for (std::size_t i = 0; i < B.size(); ++i)
    B[i] = (point.B[i] - (1 - share) * mu0 * point.H[i]) / share;
  return B;
}

KnownLimit limit_of_B(const double largest, const double share, const std::string &what,
                      const std::string &remedy) {
  const std::string name = fmt::format("{} at {:.3g} T", what, largest);
  return {name, [share](const Exposure &point) { return length(B_inside(point, share)); },
          (1 + margin_of_B) * largest,
          [name, remedy](const double B) {
            return fmt::format("B reaches {:.3g} T, but {}; {}", B, name, remedy);
          }};
}

/// Only the demagnetising end: beyond remanence a magnet does go straight on.
KnownLimit limit_of_magnet(const Parameters &parameters, const double share) {
  const Value::Numbers &column = parameters.at("table").columns()[1];
  const auto [lowest, highest] = std::minmax_element(column.begin(), column.end());
  Field axis = {1, 0, 0};
  if (const auto given = parameters.find("axis"); given != parameters.end())
    std::copy(given->second.numbers().begin(), given->second.numbers().end(), axis.begin());
  const std::string name = fmt::format("the magnet's table ends at {:.3g} T", *lowest);
  return {name,
          [share, axis](const Exposure &point) {
            const Field B = B_inside(point, share);
            return -(B[0] * axis[0] + B[1] * axis[1] + B[2] * axis[2]) / length(axis);
          },
          margin_of_B * *highest - *lowest,
          [name](const double opposed_B) {
            return fmt::format("B along the axis falls to {:.3g} T, but {}; extend the table past "
                               "its knee, since the magnet may be demagnetised",
                               -opposed_B, name);
          }};
}

bool ends_saturated(const Value::Columns &table) {
  const Value::Numbers &H = table[0], &B = table[1];
  const std::size_t last = H.back() > H.front() ? H.size() - 1 : 1;
  return (B[last] - B[last - 1]) / (H[last] - H[last - 1]) < saturated_slope;
}

/// The rate of B counts as the frequency of the largest fitted sine that would reach it.
KnownLimit limit_of_frequency(const double highest, const double largest_B, const double share) {
  const std::string name = fmt::format("the fitted data end at {:g} Hz", highest);
  return {name,
          [rate_at_1_Hz = 2 * pi * largest_B * share](const Exposure &point) {
            return point.rate > 0 ? std::max(point.rate / rate_at_1_Hz, point.frequency) : 0;
          },
          multiple_of_frequency * highest,
          [name](const double frequency) {
            return fmt::format("B changes as at {:.4g} Hz, but {}; fit the material with losses at "
                               "higher frequencies",
                               frequency, name);
          }};
}

} // namespace

std::vector<KnownLimit> known_limits(const Material &material) {
  const Parameters &parameters = material.parameters;
  const auto has = [&](const char *key) { return parameters.count(key) != 0; };
  const double share = has("stacking_factor") ? parameters.at("stacking_factor").number() : 1;
  std::vector<KnownLimit> limits;
  if (material.law == "curve") {
    const Value::Columns &table = parameters.at("table").columns();
    if (is_magnet_curve(table))
      limits.push_back(limit_of_magnet(parameters, share));
    else if (!ends_saturated(table))
      limits.push_back(limit_of_B(std::max(table[1].front(), table[1].back()), share,
                                  "the curve's table ends", "extend the table towards saturation"));
  }
  if (!has("fitted_b"))
    return limits;
  const double fitted_B = parameters.at("fitted_b").number();
  limits.push_back(limit_of_B(fitted_B, share, "the fitted data end",
                              "fit the material with data that reach further"));
  if (has("fitted_frequency"))
    limits.push_back(
        limit_of_frequency(parameters.at("fitted_frequency").number(), fitted_B, share));
  return limits;
}

} // namespace remanence::internal
