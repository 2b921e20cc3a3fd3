#pragma once

namespace remanence::internal {

/// exp(-x) I(x) and exp(x) K(x), of order 0 or 1, which cannot overflow for any x > 0.
double scaled_bessel_i(int order, double x);
double scaled_bessel_k(int order, double x);

} // namespace remanence::internal
