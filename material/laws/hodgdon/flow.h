// How Y moves in the isotropic law of isotropic.h, and when its slope needs guarding.
//
// Along a direction e, dY = (A e - alpha u) |dX|, where A has the slope g along X and
// f / |X| + g - f' across it. That is invertible while m . dY is positive, with m = A^-1 e. Where
// m . dY / m . dX would fall below a floor, the guard slows the fading of u to hold it there.
// On a line this is simply a floor on the slope.
#pragma once

#include "material/laws/hodgdon/rate.h"

namespace remanence::internal {

/// Of a central difference, as a share of the functions' width: near the cube root of rounding.
inline constexpr double difference_step = 1e-6;

struct HodgdonModel {
  HodgdonFunctions functions;
  double alpha;
  MemoryIntegral memory;
  std::optional<RateEffect> rate;
  double least_slope;                         ///< the guard's floor
  double least_ratio = 1, greatest_ratio = 1; ///< bounds on HodgdonFlow::slope_ratio
};

/// X and u, with the material functions there.
template <int n, typename Number>
struct HodgdonPoint {
  using Real = RealOf<Number>;

  Vector<n, Number> X, u;
  Number size;     ///< |X|
  Number per_size; ///< 1 / |X|, or 0 near the origin, where f is straight
  Number secant;   ///< f / |X|
  Real f_slope;
  Real drive; ///< g - f'

  Vector<n, Number> f() const { return secant * X; }

  /// The part of v along X is this multiple of X.
  template <typename Field>
  auto radial_share(const Field &v) const {
    return dot(v, X) * per_size * per_size;
  }

  HodgdonPoint<n, Real> values() const {
    return {value(X),         value(u), value_of(size), value_of(per_size),
            value_of(secant), f_slope,  drive};
  }
};

/// The model at one step's rate strength c.
template <int n, typename Real>
struct HodgdonFlow {
  template <typename Number>
  using Point = HodgdonPoint<n, Number>;

  const HodgdonModel &model;
  Real c;

  template <typename Number>
  Point<Number> point_at(const Vector<n, Number> &X, const Vector<n, Number> &u) const {
    const Number size = norm(X);
    const SampleOf<Real> f = model.functions.f(value_of(size));
    const Mask<Real> at_origin = value_of(size) < negligible;
    const Number per_size = select(at_origin, Number(0), 1 / size);
    const Number secant = select(at_origin, Number(f.slope), f.of(size) * per_size);
    return {X, u, size, per_size, secant, f.slope, drive(value_of(size))};
  }

  Real drive(const Real &size) const {
    const Real slow = model.memory.drive(size);
    return any(c > 0) ? slow + c * model.rate->memory.drive(size) : slow;
  }

  template <typename Number>
  Number mean_drive(const Number &from, const Number &to) const {
    const Number slow = model.memory.mean_drive(from, to);
    return any(c > 0) ? slow + c * model.rate->memory.mean_drive(from, to) : slow;
  }

  /// Beyond closure g drops out of A, and the fading of u across X could outrun what is left.
  /// So that it cannot, a part of u is kept from fading there. This is the rest.
  template <typename Number>
  Vector<n, Number> fading_part(const Point<Number> &at) const {
    constexpr double onset = 0.98, ramp = 50; // it sets in over the last 2 % before closure
    const Number closed =
        smaller(ramp * (at.size * (1 / model.functions.closure()) - onset), Number(1));
    if (n == 1 || !any(value_of(closed) > 0))
      return at.u;
    const Vector<n, Number> across = at.u - at.radial_share(at.u) * at.X;
    const Number size = norm(across), allowed = (0.5 / model.alpha) * at.secant;
    const Mask<Real> holds = value_of(closed) > 0 && value_of(size) > value_of(allowed);
    return at.u - select(holds, closed * (1 - allowed / size), Number(0)) * across;
  }

  /// The unguarded dY / |dX|.
  template <typename Number>
  Vector<n, Number> velocity(const Point<Number> &at, const Vector<n, Number> &e) const {
    Number slope = at.f_slope, excess = at.drive;
    if constexpr (!std::is_same_v<Number, Real>) { // only for the guard's switching point
      const double size = at.size.value, nudge = difference_step * model.functions.width();
      const auto difference = [&](const auto &function) {
        return (function(size + nudge) - function(abs(size - nudge))) / (2 * nudge);
      };
      slope = at.size.chain(at.f_slope,
                            difference([this](double x) { return model.functions.f(x).slope; }));
      excess = at.size.chain(at.drive, difference([this](double x) { return drive(x); }));
    }
    return (at.secant + excess) * e + ((slope - at.secant) * at.radial_share(e)) * at.X -
           model.alpha * fading_part(at);
  }

  /// A across X over A along it. It comes from secants, which are continuous at closure.
  template <typename Number>
  Number slope_ratio(const Point<Number> &at) const {
    const double reach = model.functions.width() / 200; // of a secant: short beside any bend of f
    const Number low = larger(at.size - reach, Number(0)), high = at.size + reach;
    const auto f = [this](const Number &size) {
      return model.functions.f(value_of(size)).of(size);
    };
    const Number radial_slope =
        at.secant + (low * at.per_size) * ((0.5 / reach) * (f(high) - f(low)) - at.secant);
    const Number excess = mean_drive(low, high), floor(model.least_slope);
    return select(value_of(at.size) <= reach, Number(1),
                  larger(at.secant + excess, floor) / larger(radial_slope + excess, floor));
  }

  /// m, scaled so that m . e = 1.
  template <typename Number>
  Vector<n, Number> gauge(const Point<Number> &at, const Vector<n, Number> &e) const {
    if constexpr (n == 1)
      return e;
    const Vector<n, Number> m = e + ((slope_ratio(at) - 1) * at.radial_share(e)) * at.X;
    return (1 / dot(m, e)) * m;
  }

  /// How far the slope along e is above the floor.
  template <typename Number>
  Number margin(const Point<Number> &at, const Vector<n, Number> &e) const {
    return dot(gauge(at, e), velocity(at, e)) - model.least_slope;
  }

  /// Whether the margin is negative. Two cheaper tests usually spare working out the gauge.
  Mask<Real> needs_guard(const Point<Real> &at, const Vector<n, Real> &e) const {
    // Most states are nowhere near it, whatever the direction. A fifth is left to spare.
    const Real softest = smaller(at.f_slope, at.secant) + at.drive;
    Mask<Real> may = model.alpha * norm(at.u) > 0.8 * (softest - model.least_slope);
    if (!any(may))
      return may;
    // But for a positive factor, the margin is linear in the slope ratio, which has bounds.
    const Vector<n, Real> surplus = velocity(at, e) - model.least_slope * e;
    const Real along = dot(surplus, e), radial = at.radial_share(e) * dot(surplus, at.X);
    const auto falls_short = [&](const Real &ratio) { return along + (ratio - 1) * radial < 0; };
    may = may && (falls_short(model.least_ratio) || falls_short(model.greatest_ratio));
    return any(may) ? may && falls_short(slope_ratio(at)) : may;
  }
};

} // namespace remanence::internal
