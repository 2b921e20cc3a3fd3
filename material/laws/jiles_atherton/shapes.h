// The odd functions L(x) that an anhysteretic curve may follow, with x = |He| / a.
#pragma once

#include "material/core/monotone_spline.h"

#include <remanence/parameters.h>

#include <optional>

namespace remanence::internal {

class Shape {
public:
  /// In the order of the `anhysteretic` parameter's choices.
  enum class Kind { langevin, tanh, planar, table };

  template <typename Real>
  struct Point {
    Real ratio; ///< L(x) / x
    Real slope; ///< L'(x)

    friend Point select(const Mask<Real> &mask, const Point &yes, const Point &no) {
      return {select(mask, yes.ratio, no.ratio), select(mask, yes.slope, no.slope)};
    }
  };

  explicit Shape(Kind kind, const Value::Columns &table = {});

  template <typename Real>
  Point<Real> operator()(const Real &x) const {
    if (kind == Kind::langevin)
      return langevin(x);
    return lane_by_lane<Point<Real>>(x, [this](double at) { return uncommon(at); });
  }

  double steepest() const { return largest_slope; }
  /// The x over which L bends as much as Langevin's function does over 1.
  double width() const { return bend; }

private:
  /// coth(x) - 1/x
  template <typename Real>
  static Point<Real> langevin(const Real &x) {
    const auto series = [&]() -> Point<Real> {
      const Real s = x * x;
      return {1. / 3 - s * (1. / 45 - s * (2. / 945 - s * (1. / 4725 - s * (2. / 93555)))),
              1. / 3 - s * (1. / 15 - s * (2. / 189 - s * (1. / 675 - s * (2. / 10395))))};
    };
    const auto closed_form = [&]() -> Point<Real> {
      const Real decay = exp(-2 * smaller(x, Real(40))); // clear of denormals
      const Real coth_less_one = select(x < 30, 2 * decay / (1 - decay), 0), reciprocal = 1 / x;
      return {(1 + coth_less_one - reciprocal) * reciprocal,
              reciprocal * reciprocal - coth_less_one * (2 + coth_less_one)};
    };
    return branch(x < 0.1, series, closed_form); // the two terms cancel near zero
  }

  Point<double> uncommon(double x) const;
  Point<double> tabulated(double x) const;

  Kind kind;
  double largest_slope = 1, bend = 1;
  std::optional<MonotoneSpline> spline;
  double last_x = 0;
  Sample last{};
};

} // namespace remanence::internal
