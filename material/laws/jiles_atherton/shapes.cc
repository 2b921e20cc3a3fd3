#include "material/laws/jiles_atherton/shapes.h"

#include "material/core/bessel.h"
#include "material/core/validation.h"

#include <remanence/internal/small_vector.h>

namespace remanence::internal {
namespace {

/// Below this, x^2 is lost in rounding, so an odd function is straight.
constexpr double straight = 1e-9;

Shape::Point<double> hyperbolic_tangent(const double x) {
  const double value = std::tanh(x);
  return {x < straight ? 1 : value / x, 1 - value * value};
}

/// I1(x) / I0(x). Raghunathan's (5) misprints this series.
Shape::Point<double> planar(const double x) {
  if (x < straight)
    return {0.5, 0.5};
  const double value = scaled_bessel_i(1, x) / scaled_bessel_i(0, x);
  constexpr double asymptotic = 1e4; // beyond it, the terms of the exact slope cancel
  return {value / x, x < asymptotic ? 1 - value / x - value * value : (0.5 + 0.25 / x) / (x * x)};
}

} // namespace

Shape::Shape(const Kind kind, const Value::Columns &table) : kind(kind) {
  if (kind != Kind::table) {
    largest_slope = (*this)(0.0).slope;
    bend = 1 / (3 * largest_slope);
    return;
  }
  const auto [x, y] = rising_from_origin("anhysteretic_table", {{"h", ""}, {"m", ""}}, table);
  const std::size_t end = x.size() - 1;
  constexpr double least_end_slope =
      0.1; // of the last secant, for a last piece from near the origin
  // The end slope of the law of approach that goes on beyond the table.
  spline.emplace(x, y,
                 (y[end] - y[end - 1]) / (x[end] - x[end - 1]) *
                     std::max(x[end - 1] / x[end], least_end_slope));
  last_x = x[end];
  last = (*spline)(last_x);
  largest_slope = 0;
  constexpr double overshoot = 1.5; // of a cubic with level ends, over its secant
  for (std::size_t i = 0; i < end; ++i)
    largest_slope = std::max(largest_slope, overshoot * (y[i + 1] - y[i]) / (x[i + 1] - x[i]));
  bend = y[end] / (3 * largest_slope);
}

Shape::Point<double> Shape::tabulated(const double x) const {
  if (x > last_x) {
    const double share = last_x / x;
    return {(last.value + last.slope * last_x * (1 - share)) / x, last.slope * share * share};
  }
  const Sample sample = (*spline)(x);
  return {x < negligible ? sample.slope : sample.value / x, sample.slope};
}

Shape::Point<double> Shape::uncommon(const double x) const {
  switch (kind) {
  case Kind::tanh:
    return hyperbolic_tangent(x);
  case Kind::planar:
    return planar(x);
  default:
    return tabulated(x);
  }
}

} // namespace remanence::internal
