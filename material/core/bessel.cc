#include "material/core/bessel.h"

#include "material/core/root.h"

#include <remanence/constants.h>

#include <boost/math/special_functions/bessel.hpp>

namespace remanence::internal {
namespace {

/// From here on, ten terms of Hankel's expansion reach rounding error.
constexpr double large = 60;

double hankel_series(const int order, const double x) {
  double term = 1, sum = 1;
  for (int k = 1; k <= 10; ++k)
    sum += term *= (4 * order * order - (2 * k - 1) * (2 * k - 1)) / (8 * k * x);
  return sum;
}

} // namespace

double scaled_bessel_i(const int order, const double x) {
  return x < large ? std::exp(-x) * boost::math::cyl_bessel_i(order, x, QuietMath())
                   : hankel_series(order, -x) / std::sqrt(2 * pi * x);
}

double scaled_bessel_k(const int order, const double x) {
  return x < large ? std::exp(x) * boost::math::cyl_bessel_k(order, x, QuietMath())
                   : hankel_series(order, x) * std::sqrt(pi / (2 * x));
}

} // namespace remanence::internal
