// Hodgdon's laws (1) and (3) in an isotropic vector form. X is H in (1) and B in (3); Y is the
// other field. With u = Y - f(|X|) X / |X|, both are linear:
//
//   du = -alpha |dX| u + (g - f') dX
//
// A sub-step integrates that with the table of MemoryIntegral, exactly on a line.
//
// Along a direction e, dY = (A e - alpha u) |dX|, where A has the slope g along X and
// f / |X| + g - f' across it. That is invertible while m . dY is positive, with m = A^-1 e. Where
// m . dY / m . dX would fall below a floor, the guard slows the fading of u to hold it there.
// On a line this is simply a floor on the slope.
#pragma once

#include "material/core/chord.h"
#include "material/core/root.h"
#include "material/laws/hodgdon/rate.h"
#include "material/laws/hodgdon/restrictions.h"

namespace remanence::internal {

template <Driver X_is>
class IsotropicHodgdon : public KernelDefaults {
public:
  static constexpr Driver driver = X_is;

  IsotropicHodgdon(const HodgdonFunctions &functions, const Parameters &parameters)
      : functions(functions), alpha(parameters.at("alpha").number()),
        memory([&](double X) { return functions.excess(X); }, functions, alpha),
        rate(RateEffect::of(parameters, functions, alpha)),
        least_slope(0.02 * std::min({functions.f(0).slope,
                                     functions.f(0).slope +
                                         std::max(functions.excess(0), -0.9 * functions.f(0).slope),
                                     functions.f(2 * functions.closure()).slope})) {}

  std::vector<std::string> state_names(const unsigned int n_components) const {
    std::vector<std::string> names =
        vector_names({X_is == Driver::B ? "B" : "H", "u"}, n_components);
    for (const std::string &name : rate ? RateEffect::state_names() : std::vector<std::string>())
      names.push_back(name);
    return names;
  }
  bool has_symmetric_tangent() const { return false; }
  std::vector<std::string> warnings() const {
    return broken_restrictions(functions, memory, alpha, X_is == Driver::H);
  }

  template <int n>
  Response<n> advance(const DualVector<n> &X, const Step &step) const {
    const Chord<n> chord(step.old_vector<n>(0), X);
    const Leg<n> leg{*this, chord.direction, rate ? rate->strength(step, 2 * n) : 0.0};
    const Point<n> start = point_at(constant(chord.from), constant(step.old_vector<n>(1)));
    Point<n> here = start;
    const auto length_at = [this](const Dual<n> &squared) {
      return sqrt(squared + functions.width() * functions.width()) / 16;
    };
    if (chord.is_empty())
      here = leg.rest(here, X);
    else if (!chord.walk(
                 length_at,
                 [&](const DualVector<n> &end, const Dual<n> &length) {
                   here = leg.substep(here, end, length);
                 },
                 true))
      here.status = Status::failed;

    step.set_vector(0, X);
    step.set_vector(1, here.u);
    const DualVector<n> Y = here.f + here.u;
    if (rate)
      rate->remember(step, 2 * n, norm(value(Y) - value(start.f + start.u)));
    if (X_is == Driver::B)
      return {Y, X, here.work, here.status};
    return {X, Y, -here.work, here.status};
  }

private:
  template <int n>
  struct Point {
    DualVector<n> X, f, u;
    Dual<n> size; ///< |X|
    double f_slope = 0;
    double work = 0; ///< the integral of u . dX
    Status status = Status::ok;
  };

  template <int n>
  Point<n> point_at(const DualVector<n> &X, const DualVector<n> &u) const {
    const Dual<n> size = norm(X);
    const Sample f = functions.f(size.value);
    return {X, radial(X, [&](double /*size*/) { return f; }), u, size, f.slope};
  }

  /// One step's direction and rate strength c.
  template <int n>
  struct Leg {
    const IsotropicHodgdon &law;
    const DualVector<n> &direction;
    double c;

    Dual<n> mean_drive(const Dual<n> &from, const Dual<n> &to) const {
      const Dual<n> drive = law.memory.mean_drive(from, to);
      return c > 0 ? drive + c * law.rate->memory.mean_drive(from, to) : drive;
    }

    double drive(const double size) const {
      const auto of = [&](const MemoryIntegral &integral) {
        const Sample sample = integral(size);
        return sample.slope + law.alpha * sample.value;
      };
      return of(law.memory) + (c > 0 ? c * of(law.rate->memory) : 0.0);
    }

    /// m, scaled so that m . e = 1. A comes from secants, which are continuous at closure.
    DualVector<n> gauge(const Point<n> &at, const DualVector<n> &e) const {
      const double reach = law.functions.width() / 200;
      if (n == 1 || at.size.value <= reach)
        return e;
      const Dual<n> low = at.size - reach, high = at.size + reach, drive = mean_drive(low, high);
      const auto f = [this](const Dual<n> &size) {
        const Sample sample = law.functions.f(size.value);
        return size.chain(sample.value, sample.slope);
      };
      const Dual<n> secant = f(at.size) / at.size, floor = law.least_slope;
      const Dual<n> radial_slope =
          secant + (low / at.size) * ((f(high) - f(low)) / (2 * reach) - secant);
      const Dual<n> ratio = larger(secant + drive, floor) / larger(radial_slope + drive, floor);
      const DualVector<n> m = e + ((ratio - 1) * dot(e, at.X) / (at.size * at.size)) * at.X;
      return (1 / dot(m, e)) * m;
    }

    /// Beyond closure g drops out of A, and the fading of u across X could outrun what is left.
    /// This is the part of u that is kept from fading, so that it cannot.
    DualVector<n> held(const Point<n> &at) const {
      const Dual<n> closed = smaller(50 * (at.size / law.functions.closure() - 0.98), Dual<n>(1));
      if (n == 1 || closed.value <= 0)
        return {};
      const DualVector<n> across = at.u - (dot(at.u, at.X) / (at.size * at.size)) * at.X;
      const Dual<n> size = norm(across), allowed = 0.5 * norm(at.f) / (law.alpha * at.size);
      return size.value > allowed.value ? (closed * (1 - allowed / size)) * across
                                        : DualVector<n>();
    }

    /// The unguarded dY / |dX|. Only the guard's switching point needs its derivative.
    DualVector<n> velocity(const Point<n> &at, const DualVector<n> &e,
                           const bool with_derivative) const {
      const double size = at.size.value, nudge = 1e-6 * law.functions.width();
      const auto sampled = [&](const double value, const auto &function) {
        return at.size.chain(
            value, with_derivative
                       ? (function(size + nudge) - function(std::abs(size - nudge))) / (2 * nudge)
                       : 0);
      };
      const Dual<n> slope =
          sampled(at.f_slope, [this](double x) { return law.functions.f(x).slope; });
      const Dual<n> excess = sampled(drive(size), [this](double x) { return drive(x); });
      if (size < 1e-100)
        return (slope + excess) * e - law.alpha * at.u;
      const Dual<n> secant = norm(at.f) / at.size;
      return (secant + excess) * e +
             ((slope - secant) * dot(e, at.X) / (at.size * at.size)) * at.X -
             law.alpha * (at.u - held(at));
    }

    Dual<n> margin(const Point<n> &at, const DualVector<n> &e,
                   const bool with_derivative = false) const {
      return dot(gauge(at, e), velocity(at, e, with_derivative)) - law.least_slope;
    }

    bool needs_guard(const Point<n> &at) const {
      // Most states are nowhere near it, whatever the direction.
      const double size = at.size.value;
      const double softest =
          std::min(at.f_slope, size > 1e-100 ? norm(value(at.f)) / size : at.f_slope) + drive(size);
      return law.alpha * norm(value(at.u)) > 0.8 * (softest - law.least_slope) &&
             margin(at, direction).value < 0;
    }

    Point<n> move(const Point<n> &from, const DualVector<n> &X, const Dual<n> &length,
                  const bool guarded) const {
      Point<n> to = law.point_at(X, from.u);
      const Relaxation<n> relaxation(law.alpha * length);
      const Dual<n> push = mean_drive(from.size, to.size) * length;
      to.u = from.u - (law.alpha * length * relaxation.first) * (from.u - held(from)) +
             (relaxation.first * push) * direction;
      double mean_u = relaxation.first.value * dot(value(from.u), value(direction)) +
                      relaxation.second.value * push.value;
      to.status = from.status;
      if (guarded) {
        const DualVector<n> m = gauge(from, direction);
        const Dual<n> shortfall = law.least_slope * length - dot(m, to.f + to.u - from.f - from.u);
        to.u = to.u + (shortfall / dot(m, from.u)) * from.u;
        mean_u = dot(value(from.u + to.u), value(direction)) / 2;
        to.status = Status::guarded;
      }
      to.work = from.work + mean_u * length.value;
      return to;
    }

    Point<n> substep(const Point<n> &from, const DualVector<n> &X, const Dual<n> &length) const {
      const bool guarded = needs_guard(from);
      const Point<n> to = move(from, X, length, guarded);
      if (needs_guard(to) == guarded)
        return to;
      const auto part = [&](const Dual<n> &share) {
        return move(from, from.X + (share * length) * direction, share * length, guarded);
      };
      const auto margin_at = [&](double share) { return margin(part(share), direction).value; };
      const double root = root_between(margin_at, 0, 1, 1e-10),
                   nudge = 1e-6 * law.functions.width() / length.value;
      // The switching point moves with the input as the implicit function theorem says.
      Dual<n> share = root;
      if (const double fall = margin_at(root + nudge) - margin_at(root - nudge);
          n > 1 && nudge < root && fall != 0) {
        const Dual<n> miss = margin(part(root), direction, true);
        share = root - (miss - miss.value) * (2 * nudge / fall);
      }
      return move(part(share), X, (1 - share) * length, !guarded);
    }

    /// A zero increment sits on a kink. Its tangent is that of going on along u.
    Point<n> rest(const Point<n> &from, const DualVector<n> &X) const {
      Point<n> to = law.point_at(X, from.u);
      const Vector<n> u = value(from.u - held(from));
      const double size = norm(u);
      const Vector<n> along = size > 0 ? ((X_is == Driver::B ? 1 : -1) / size) * u : Vector<n>{{1}};
      const DualVector<n> change = X - value(X);
      const double shortfall = -margin(to, constant(along)).value;
      const double fading =
          law.alpha - (shortfall > 0 ? shortfall / dot(value(gauge(to, constant(along))), u) : 0.0);
      to.u = to.u + drive(to.size.value) * change - (fading * dot(change, along)) * u;
      return to;
    }
  };

  HodgdonFunctions functions;
  double alpha;
  MemoryIntegral memory;
  std::optional<RateEffect> rate;
  double least_slope;
};

} // namespace remanence::internal
