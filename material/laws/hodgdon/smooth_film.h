// Hodgdon's uniaxial film with `turning = "smooth"`: B = mu0 H + J, with J in T and H in A/m.
// It is driven by J, as the isotropic law is, so nothing depends on the direction of H:
//
//   H = f(|J|, psi_J) J / |J| + u          du = Q dJ - alpha |dJ| u
//
// Q is g - f' along J. Across J it is (g - f')(0) (1 - |J|^2 / Bcl^2), so beyond closure u only
// fades, and J lines up with H. Q takes its h as a mean over the directions of J and u. On a line
// through the origin all these directions agree, and this is the paper's scalar law of that angle.
//
// Q does not depend on the direction of dJ. So dH can be inverted if the fading, alpha u, is what
// the other terms give for a dJ shorter than 1. The guard slows the fading to keep it so.
//
// A step is one formula, exact on a line and of first order in a turn. A step much longer than J
// has left that J behind, and takes Q from its own direction.
#pragma once

#include "material/core/relaxation.h"
#include "material/laws/hodgdon/branch_table.h"

#include <remanence/constants.h>
#include <remanence/internal/frame.h>
#include <remanence/internal/inversion.h>
#include <remanence/internal/step.h>

namespace remanence::internal {

class SmoothFilm : public KernelDefaults {
public:
  static constexpr bool has_lanes = true;
  static constexpr Driver driver = Driver::inner;

  explicit SmoothFilm(const Parameters &parameters);

  template <int n, typename Real = double>
  struct State {
    Vector<n, Real> J, u;

    template <typename Visit>
    void members(Visit &&visit) {
      visit("J", J);
      visit("u", u);
    }
  };

  std::vector<std::string> state_names(const unsigned int n_components) const {
    return state_names_of<SmoothFilm>(n_components);
  }
  double cost() const { return 2.5; }
  double least_size() const { return film.Bcl() / 100; }
  std::vector<std::string> warnings() const { return branches.warnings; }
  bool has_one_root(Driver /*given*/) const { return true; }

  template <int n, typename Real>
  Vector<n, Real> start(const Step<Real> &step) const {
    return step.template old<State<n, Real>>().J;
  }

  template <int n, typename Real>
  struct Start : Step<Real> {
    Vector<n, Real> J, u;
    Vector<n, Real> radial, heading; ///< the directions of J and u
    Real size, h_of_J;
    Real h = 0, weight = 0; ///< of Q, and how much that counts beside a step's own h, in T^2
    Real short_fading = 1, long_fading = 1; ///< the guard's factors, by the length of the step
  };

  template <int n, typename Real>
  Start<n, Real> prepare(const Step<Real> &step) const {
    const auto [J, u] = step.template old<State<n, Real>>();
    const Real memory = norm(u);
    const Vector<n, Real> heading =
        select(is_noise((1 / first_drive(1.0)) * u), first_heading<n, Real>(), (1 / memory) * u);
    const Curve<n, Real> curve = curve_at(variable(J), heading);
    Start<n, Real> start{step, J, u, curve.radial, heading, curve.size, curve.h};

    const Real h_of_u = scaling(heading), reach = memory_weight * memory / first_drive(h_of_u);
    start.weight = dot(J, J) + reach * reach;
    start.h =
        curve.h + select(start.weight > 0, reach * reach / start.weight, 0) * (h_of_u - curve.h);
    start.short_fading = short_fading(start, curve);
    start.long_fading = long_fading(start, curve);
    return start;
  }

  template <int n, typename Real>
  Response<n, Real> advance(const DualVector<n, Real> &J, const Start<n, Real> &start) const {
    // A zero increment sits on a kink. Its tangent is that of going on along u.
    const Vector<n, Real> dJ = value(J) - start.J;
    const Mask<Real> at_rest = is_noise(dJ);
    const Memory<n, Real> memory =
        moved(start, with_value(J, select(at_rest, negligible * start.heading, dJ)));
    DualVector<n, Real> u = memory.u;
    if (any(at_rest))
      u = with_value(u, select(at_rest, start.u + apply(jacobian(u), dJ), value(u)));
    start.keep(State<n, Real>{value(J), value(u)});

    const Curve<n, Real> curve = curve_at(J, start.heading);
    const DualVector<n, Real> H = curve.H + u;
    return {H, J + mu0 * H, select(at_rest, 0, memory.work + turning_work(start, curve)),
            branches.is_held(curve.size, memory.branch_slope, curve.slope) && !at_rest};
  }

private:
  // These three shape only a turn. They were chosen for the fewest folds on random long steps.
  /// In the h of Q, u counts as this many times the change in J that would build it up.
  static constexpr double memory_weight = 4;
  /// A step's own h counts as much as the state's when it is three times as long as the state.
  static constexpr double step_weight = 1. / 9;
  /// A step is half short and half long when it is twice as long as J.
  static constexpr double length_weight = 1. / 4;
  /// As a share of Bcl. Over less, a secant of the table is rounding noise.
  static constexpr double shortest_secant = 1e-6;

  /// The part of H that has no memory.
  template <int n, typename Real>
  struct Curve {
    DualVector<n, Real> H;
    Vector<n, Real> radial;
    Real size, h, secant, slope; ///< |J|, its h, f / |J| and f'
  };

  template <int n, typename Real>
  struct Memory {
    DualVector<n, Real> u;
    Real work;         ///< the integral of u . dJ
    Real branch_slope; ///< dI/dJ where the step ends
  };

  /// A piece of a line through the origin.
  template <int n, typename Real>
  struct Stretch {
    Relaxation<Dual<n, Real>> relaxation;
    Dual<n, Real> drive; ///< the mean g - f', weighted by what relaxation leaves of it
    Real work, end_slope;
  };

  template <int n, typename Real>
  static DualVector<n, Real> with_value(const DualVector<n, Real> &x, const Vector<n, Real> &to) {
    return make_vector<n>(
        [&](int i) { return Dual<n, Real>(to[i], [&](int j) { return x[i].gradient[j]; }); });
  }

  /// Whether a J is so small that its direction is only the error of a local solve.
  template <int n, typename Real>
  Mask<Real> is_noise(const Vector<n, Real> &J) const {
    const double least = 10 * step_tolerance * least_size();
    return dot(J, J) < least * least;
  }

  template <typename Number, int n>
  Number scaling(const SmallVector<Number, n> &unit) const {
    const Number along = dot(unit, leading<n>(axis)),
                 cosine = select(value_of(along) < 0, -along, along);
    return scaling_by_cosine(value_of(cosine)).of(cosine);
  }

  /// A direction in the hard plane. There h is level, so the demagnetised film gets an isotropic
  /// tangent, which sends a local solve along the very line that holds its root.
  template <int n, typename Real>
  Vector<n, Real> first_heading() const {
    const double size = std::sqrt(axis[0] * axis[0] + axis[1] * axis[1]);
    const Vector<3> across =
        n > 1 && size > negligible ? Vector<3>{{-axis[1] / size, axis[0] / size}} : Vector<3>{{1}};
    return make_vector<n>([&](int i) { return Real(across[i]); });
  }

  /// g - f' at J = 0.
  template <typename Number>
  Number first_drive(const Number &h) const {
    const SquareLoop<Number> loop = film.at(h);
    return -loop.A3 * loop.A1 * loop.A2;
  }

  /// From 1 at the origin to 0 at closure, given the square of a distance.
  template <typename Number>
  Number openness(const Number &squared) const {
    return larger(1 - squared * (1 / (film.Bcl() * film.Bcl())), Number(0));
  }

  /// At the origin the slope depends on the side, which is then `heading`.
  template <int n, typename Real>
  Curve<n, Real> curve_at(const DualVector<n, Real> &J, const Vector<n, Real> &heading) const {
    const Mask<Real> at_origin = is_noise(value(J));
    const DualVector<n, Real> clear =
        with_value(J, select(at_origin, negligible * heading, value(J)));
    const Dual<n, Real> size = norm(clear), per_size = 1 / size;
    const DualVector<n, Real> radial = per_size * clear;
    const Dual<n, Real> h = scaling(radial);
    const auto [f, slope] = film.at(h).f_and_slope(size);
    const Real secant = f.value * per_size.value;
    return {with_value(f * radial, secant * value(J)),
            value(radial),
            size.value,
            h.value,
            secant,
            slope.value};
  }

  template <int n, typename Real>
  Stretch<n, Real> stretch(const Dual<n, Real> &from, const Dual<n, Real> &length,
                           const Dual<n, Real> &h) const {
    using Number = Dual<n, Real>;
    const Number span = larger(length, Number(shortest_secant * film.Bcl())), to = from + span;
    const BranchSample<Real> start = branches(from.value, h.value),
                             end = branches(to.value, h.value);
    const Relaxation relaxation(film.alpha * span);
    const Number I = start.of(from, h), reach = span * relaxation.first;
    return {relaxation, (end.of(to, h) - I) / reach + film.alpha * I,
            select(length.value < span.value, 0, end.area - start.area - I.value * reach.value),
            end.d_dJ};
  }

  template <int n, typename Real>
  Memory<n, Real> moved(const Start<n, Real> &start, const DualVector<n, Real> &dJ) const {
    using Number = Dual<n, Real>;
    const Number squared = dot(dJ, dJ), length = sqrt(squared);
    const DualVector<n, Real> direction = (1 / length) * dJ;
    const Number own = step_weight * squared,
                 h = start.h + own / (own + start.weight) * (scaling(direction) - start.h);
    const Real size_squared = dot(start.J, start.J);
    const Number shortness = size_squared / (size_squared + length_weight * squared);

    // A long step follows the parallel line through the origin, less so the farther off it is.
    const Number from = dot(direction, start.J);
    const Stretch<n, Real> whole = stretch(from, length, h);
    const Number long_share = (1 - shortness) * openness(size_squared - from * from);

    const Number rise = dot(dJ, start.radial);
    const Real way = select(rise.value < 0, -1, 1);
    const Stretch<n, Real> outward = stretch(Number(way * start.size), way * rise, h);
    const Number across = openness(size_squared) * first_drive(h);

    const Number fading = start.long_fading + shortness * (start.short_fading - start.long_fading);
    const DualVector<n, Real> push = (long_share * whole.drive + shortness * across) * dJ +
                                     (shortness * (outward.drive - across) * rise) * start.radial -
                                     (film.alpha * fading * length) * start.u;
    const Real first = whole.relaxation.first.value, second = whole.relaxation.second.value;
    const Real short_work =
        outward.work + second * across.value * (squared.value - rise.value * rise.value);
    return {start.u + whole.relaxation.first * push,
            (1 - fading.value * (1 - first)) * dot(start.u, value(dJ)) +
                long_share.value * whole.work + shortness.value * short_work,
            whole.end_slope};
  }

  /// The work of f less the rise of its integral, which depends on the direction too.
  template <int n, typename Real>
  Real turning_work(const Start<n, Real> &start, const Curve<n, Real> &end) const {
    const Dual<1, Real> h = variable(Vector<1, Real>{{0.5 * (start.h_of_J + end.h)}})[0];
    return (start.h_of_J - end.h) * film.stored_energy(sqrt(start.size * end.size), h).gradient[0];
  }

  /// The guard for a short step. The slopes are triangular in the frame of J, so the u whose fading
  /// they can match fill a sheared ellipse. This keeps within a smaller one that holds every loop.
  template <int n, typename Real>
  Real short_fading(const Start<n, Real> &start, const Curve<n, Real> &curve) const {
    constexpr double usable = 0.5; // of f / |J| across J, and of the branch's slope along it
    const Real drive = openness(start.size * start.size) * first_drive(start.h),
               along = dot(start.u, start.radial);
    const Vector<n, Real> across = start.u - along * start.radial;
    const Real shear = dot(start.radial, apply(jacobian(curve.H), across)) / (drive + curve.secant),
               outward = along - shear;
    const BranchSample<Real> I = branches(select(outward < 0, -start.size, start.size), start.h);
    // The branch has the h of Q and f' that of J, so the table's floor does not cover their sum.
    const Real slope = I.d_dJ + curve.slope,
               spare = smaller(usable * slope, slope - BranchTable::floor_share / 4 * curve.slope);
    const Real radial_use = film.alpha * outward / (film.alpha * I.value + spare),
               use_across = film.alpha * norm(across) / (drive + usable * curve.secant);
    return 1 / sqrt(larger(radial_use * radial_use + use_across * use_across, Real(1)));
  }

  /// The guard for a long step, which also meets the slopes ahead: u may lie only so far beyond the
  /// major branch of its own direction that its fading leaves most of the least of them.
  template <int n, typename Real>
  Real long_fading(const Start<n, Real> &start, const Curve<n, Real> &curve) const {
    constexpr double usable = 0.2;
    const Real along = dot(start.J, start.heading),
               open = openness(start.size * start.size - along * along);
    const Real slope = open * branches.least_slope + (1 - open) * curve.secant,
               allowed = open * branches(along, start.h).value + (usable / film.alpha) * slope;
    return allowed / larger(dot(start.u, start.heading), allowed);
  }

  FilmConstants film;
  BranchTable branches;
  CubicTable scaling_by_cosine;
  Vector<3> axis;
};

} // namespace remanence::internal
