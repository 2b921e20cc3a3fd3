// Hodgdon's laws (1) and (3) in an isotropic vector form. X is H in (1) and B in (3); Y is the
// other field. With u = Y - f(|X|) X / |X|, both are linear:
//
//   du = -alpha |dX| u + (g - f') dX
//
// A sub-step integrates that with the table of MemoryIntegral, exactly on a line. Where the slope
// would fall too low, the guard of flow.h slows the fading of u.
#pragma once

#include "material/core/chord.h"
#include "material/core/root.h"
#include "material/laws/hodgdon/flow.h"

#include <remanence/constants.h>

namespace remanence::internal {

class IsotropicHodgdon : public KernelDefaults {
public:
  static constexpr bool has_lanes = true;

  /// X is H, B, or for `inner` the polarisation J, as in the paper's Table 2.
  IsotropicHodgdon(const HodgdonFunctions &functions, Driver X_is, const Parameters &parameters);

  /// The state of a rate effect follows this.
  template <int n, typename Real = double>
  struct State {
    Vector<n, Real> X, u;

    template <typename Visit>
    void members(Visit &&visit) {
      visit("X", X);
      visit("u", u);
    }
  };

  std::vector<std::string> state_names(unsigned int n_components) const;
  double cost() const { return driver == Driver::B ? 0.5 : 2; }
  std::vector<std::string> warnings() const { return broken; }
  /// Where the guard acts near closure, one Y can come from several X.
  bool has_one_root(Driver /*given*/) const { return broken.empty(); }

  template <int n, typename Real>
  Vector<n, Real> start(const Step<Real> &step) const {
    return step.template old<State<n, Real>>().X;
  }

  template <int n, typename Real>
  struct Start : Step<Real> {
    HodgdonFlow<n, Real> flow;
    HodgdonPoint<n, Dual<n, Real>> at;
  };

  template <int n, typename Real>
  Start<n, Real> prepare(const Step<Real> &step) const {
    const HodgdonFlow<n, Real> flow{
        model, model.rate ? model.rate->strength(step.after(n_entries<State<n>>())) : Real(0)};
    const auto old = step.template old<State<n, Real>>();
    return {step, flow, flow.point_at(constant(old.X), constant(old.u))};
  }

  template <int n, typename Real>
  Response<n, Real> advance(const DualVector<n, Real> &X, const Start<n, Real> &start) const {
    const Chord<n, Real> chord(value(start.at.X), X);
    const Mask<Real> at_rest = chord.is_empty();
    Leg<n, Real> leg{start.flow, chord.direction, start.at};
    if (!all(at_rest))
      leg.walk(chord);
    DualVector<n, Real> u = leg.here.u, f = leg.here.f();
    if (any(at_rest)) {
      u = select(at_rest, u_at_rest(start, X), u);
      f = select(at_rest, f_at_rest(start, X), f);
    }

    start.keep(State<n, Real>{value(X), value(u)});
    const DualVector<n, Real> Y = f + u;
    if (model.rate)
      model.rate->remember(start.after(n_entries<State<n>>()),
                           norm(value(Y) - value(start.at.f() + start.at.u)));
    const Real work = select(at_rest, 0, leg.work);
    Response<n, Real> response{Y, X, work, leg.was_guarded && !at_rest, leg.failed && !at_rest};
    if (driver == Driver::H)
      return {X, Y, -work, response.guarded, response.failed};
    if (driver == Driver::inner)
      response.B = X + mu0 * Y;
    return response;
  }

  Driver driver;

private:
  /// On a line a sub-step is exact, so this sets only the accuracy of a turn.
  static constexpr double substeps_per_width = 16;

  /// The walk along one step.
  template <int n, typename Real>
  struct Leg {
    using Number = Dual<n, Real>;
    using Field = DualVector<n, Real>;
    using Point = HodgdonPoint<n, Number>;

    const HodgdonFlow<n, Real> &flow;
    const Field &direction;
    Point here;
    Real work = 0; ///< the integral of u . dX
    Mask<Real> guarded{}, was_guarded{}, failed{};

    void walk(const Chord<n, Real> &chord) {
      const double width = flow.model.functions.width();
      guarded = needs_guard(here);
      const Mask<Real> arrived = chord.walk(
          [&](const Number &squared) { return sqrt(squared + width * width) / substeps_per_width; },
          [&](const Field &end, const Number &length) { substep(end, length); }, true);
      failed = failed || !arrived;
    }

    Mask<Real> needs_guard(const Point &at) const {
      return flow.needs_guard(at.values(), value(direction));
    }

    void substep(const Field &X, const Number &length) {
      const auto [to, mean_u] = move(here, X, length);
      const Mask<Real> switches = needs_guard(to) != guarded;
      if constexpr (!is_scalar<Real>)
        failed = failed || switches;
      else if (switches)
        return switch_guard(X, length);
      arrive({to, mean_u}, length);
    }

    struct Move {
      Point to;
      Real mean_u; ///< along the direction
    };

    Move move(const Point &from, const Field &X, const Number &length) const {
      const double alpha = flow.model.alpha;
      Point to = flow.point_at(X, from.u);
      const Relaxation relaxation(alpha * length);
      const Number push = flow.mean_drive(from.size, to.size) * length;
      to.u = from.u - (alpha * length * relaxation.first) * flow.fading_part(from) +
             (relaxation.first * push) * direction;
      Real mean_u = relaxation.first.value * dot(value(from.u), value(direction)) +
                    relaxation.second.value * push.value;
      if (any(guarded)) {
        const Field m = flow.gauge(from, direction);
        const Number shortfall =
            flow.model.least_slope * length - dot(m, to.f() + to.u - from.f() - from.u);
        to.u =
            select(guarded && length.value > 0, to.u + (shortfall / dot(m, from.u)) * from.u, to.u);
        mean_u = select(guarded, 0.5 * dot(value(from.u + to.u), value(direction)), mean_u);
      }
      return {to, mean_u};
    }

    void arrive(const Move &move, const Number &length) {
      here = move.to;
      work = work + move.mean_u * length.value;
      was_guarded = was_guarded || guarded;
    }

    /// A sub-step in two parts, either side of where the guard starts or stops.
    void switch_guard(const Field &X, const Number &length) {
      const auto part = [&](const Number &share) {
        return move(here, here.X + (share * length) * direction, share * length);
      };
      const auto margin_at = [&](double share) {
        return flow.margin(part(share).to.values(), value(direction));
      };
      constexpr double tolerance = 1e-10; // of the sub-step: its error in Y is of second order
      const double root = root_between(margin_at, 0, 1, tolerance),
                   nudge = difference_step * flow.model.functions.width() / length.value;
      // The switching point moves with the input as the implicit function theorem says.
      Number share = root;
      if (const double fall = margin_at(root + nudge) - margin_at(root - nudge);
          n > 1 && nudge < root && fall != 0) {
        const Number miss = flow.margin(part(root).to, direction);
        share = root - (miss - miss.value) * (2 * nudge / fall);
      }
      arrive(part(share), share * length);
      guarded = !guarded;
      arrive(move(here, X, (1 - share) * length), (1 - share) * length);
      guarded = needs_guard(here);
    }
  };

  template <int n, typename Real>
  static DualVector<n, Real> f_at_rest(const Start<n, Real> &start, const DualVector<n, Real> &X) {
    const HodgdonPoint<n, Real> at = start.at.values();
    return at.secant * X + ((at.f_slope - at.secant) * at.radial_share(X - at.X)) * at.X;
  }

  /// A zero increment sits on a kink. Its tangent is that of going on along u.
  template <int n, typename Real>
  DualVector<n, Real> u_at_rest(const Start<n, Real> &start, const DualVector<n, Real> &X) const {
    const HodgdonPoint<n, Real> at = start.at.values();
    const Vector<n, Real> u = start.flow.fading_part(at);
    const Real size = norm(u);
    const Vector<n, Real> along =
        select(size > 0, ((driver == Driver::H ? -1 : 1) / size) * u, Vector<n, Real>{{1}});
    const Vector<n, Real> m = start.flow.gauge(at, along);
    const Real shortfall = model.least_slope - dot(m, start.flow.velocity(at, along));
    const Real fading = model.alpha - select(shortfall > 0, shortfall / dot(m, u), 0);
    const DualVector<n, Real> change = X - value(X);
    return at.u + at.drive * change - (fading * dot(change, along)) * u;
  }

  HodgdonModel model;
  std::vector<std::string> broken; ///< Hodgdon's restrictions
};

} // namespace remanence::internal
