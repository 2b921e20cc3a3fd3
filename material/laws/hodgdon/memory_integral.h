#pragma once

#include "material/core/cubic_table.h"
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

  template <typename Real>
  SampleOf<Real> operator()(const Real &X) const {
    const SampleOf<Real> inside = table(smaller(X, Real(closure)));
    SampleOf<Real> sample = select(X >= -closure, inside, {0, 0});
    if (any(X > closure)) {
      const Real faded = inside.value * exp(-alpha * (X - closure));
      sample = select(X > closure, {faded, -alpha * faded}, sample);
    }
    return sample;
  }

  /// q, as the table has it.
  template <typename Real>
  Real drive(const Real &size) const {
    if (all(size > closure))
      return 0;
    const SampleOf<Real> sample = table(size);
    return select(size > closure, 0, sample.slope + alpha * sample.value);
  }

  /// The mean drive, weighted by what relaxation leaves of it, while |X| goes from one size to
  /// another.
  template <typename Number>
  Number mean_drive(const Number &from, const Number &to) const {
    using Real = RealOf<Number>;
    const Mask<Real> is_closed = smaller(value_of(from), value_of(to)) > closure + least_span;
    if (all(is_closed))
      return Number(0);
    const Real sign = select(value_of(to) >= value_of(from), 1, -1);
    // A turn at constant size would leave 0 / 0.
    const Number middle = (0.5 * sign) * (from + to),
                 span = larger(sign * (to - from), Number(least_span));
    const auto at = [this](const Number &X) { return (*this)(value_of(X)).of(X); };
    const Number start = at(middle - 0.5 * span), rise = at(middle + 0.5 * span) - start;
    return select(is_closed, Number(0),
                  rise / (span * Relaxation(alpha * span).first) + alpha * start);
  }

  /// The table's nodes from 0 to closure.
  static std::vector<double> nodes(const HodgdonFunctions &functions);

private:
  double alpha;
  double closure;
  double least_span;
  CubicTable table;
};

} // namespace remanence::internal
