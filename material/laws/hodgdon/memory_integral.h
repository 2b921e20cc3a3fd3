#pragma once

#include "material/core/relaxation.h"
#include "material/laws/hodgdon/functions.h"

#include <functional>

namespace remanence::internal {

/// For an even drive q that ends at closure, I(X) is the integral of q(x) exp(-alpha (X - x)) up
/// to X. It solves dI/dX = q - alpha I, so one table makes a step of any size along a line exact.
/// With q = g - f', it is how far the ascending major branch lies from f.
class MemoryIntegral {
public:
  MemoryIntegral(const std::function<double(double)> &drive, const HodgdonFunctions &functions,
                 double alpha);

  Sample operator()(double X) const;

  /// The mean drive, weighted by what relaxation leaves of it, while |X| goes from one size to
  /// another.
  template <int n>
  Dual<n> mean_drive(const Dual<n> &from, const Dual<n> &to) const {
    if (std::min(from.value, to.value) > closure + least_span)
      return 0;
    const double sign = to.value >= from.value ? 1 : -1;
    // A turn at constant size would leave 0 / 0.
    const Dual<n> middle = sign * (from + to) / 2,
                  span = larger(sign * (to - from), Dual<n>(least_span));
    const auto at = [this](const Dual<n> &X) {
      const Sample sample = (*this)(X.value);
      return X.chain(sample.value, sample.slope);
    };
    const Dual<n> start = at(middle - span / 2);
    return (at(middle + span / 2) - start) / (span * Relaxation<n>(alpha * span).first) +
           alpha * start;
  }

  /// The table's nodes from 0 to closure.
  static std::vector<double> nodes(const HodgdonFunctions &functions);

private:
  double alpha;
  double closure;
  double least_span;
  boost::math::interpolators::cubic_hermite<std::vector<double>> table;
};

} // namespace remanence::internal
