#include "material/laws/anhysteretic.h"

#include "material/core/frame.h"

#include <algorithm>

namespace remanence::internal {

Anhysteretic::Anhysteretic(const Parameters &parameters)
    : Ms(per_axis(parameters.at("Ms"))), a(per_axis(parameters.at("a"))),
      narrowest(std::min({a[0], a[1], a[2]})),
      is_gradient(Ms[0] == Ms[1] && Ms[1] == Ms[2] && a[0] == a[1] && a[1] == a[2]) {}

Anhysteretic::Shape Anhysteretic::shape_at(const double x) {
  if (x < 0.1) { // coth(x) and 1/x cancel here
    const double s = x * x;
    return {1. / 3 - s * (1. / 45 - s * (2. / 945 - s * (1. / 4725 - s * 2 / 93555))),
            1. / 3 - s * (1. / 15 - s * (2. / 189 - s * (1. / 675 - s * 2 / 10395)))};
  }
  const double decay = x < 30 ? std::exp(-2 * x) : 0.0;
  const double coth_less_one = 2 * decay / (1 - decay), reciprocal = 1 / x;
  return {(1 + coth_less_one - reciprocal) * reciprocal,
          reciprocal * reciprocal - coth_less_one * (2 + coth_less_one)};
}

double Anhysteretic::area_above_chord(const double x) {
  if (x < 0.05)
    return x * x * x * x / 180;
  return x + std::log(-std::expm1(-2 * x) / (2 * x)) - x * x * shape_at(x).ratio / 2;
}

} // namespace remanence::internal
