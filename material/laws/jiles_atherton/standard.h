// The Jiles-Atherton law in its standard, vector form. H, He, M and W are in A/m, and B in T.
//
//   M = c Man(He) + W           H = He - alpha M           B = mu0 (H + M)
//   chi = k^-1 ((1 - c) Man - W)                           dW = chi/|chi| max(0, chi . dHe)
//
// Ms, a, k, c and alpha are diagonal in the material frame. On a line these are equations (4), (5)
// and (7) of Jiles, Thoelke and Devine, IEEE Trans. Magn. 28 (1992), with W = (1 - c) Mirr.
//
// The effective field He is the driver. W relaxes linearly along it, so an exponential sub-step
// is explicit and cannot overshoot, and B rises with He even where H folds back.
#pragma once

#include "material/core/chord.h"
#include "material/core/relaxation.h"
#include "material/laws/jiles_atherton/anhysteretic.h"

#include <remanence/constants.h>
#include <remanence/internal/step.h>

namespace remanence::internal {

class JilesAtherton : public KernelDefaults {
public:
  static constexpr Driver driver = Driver::inner;
  static constexpr bool has_lanes = true;
  static constexpr bool has_effective_field = true;

  explicit JilesAtherton(const Parameters &parameters);

  template <int n, typename Real = double>
  struct State {
    Vector<n, Real> He, W;

    template <typename Visit>
    void members(Visit &&visit) {
      visit("He", He);
      visit("W", W);
    }
  };

  std::vector<std::string> state_names(const unsigned int n_components) const {
    return state_names_of<JilesAtherton>(n_components);
  }
  double cost() const { return is_isotropic ? 1 : 2; }

  /// With parameters by axis, a long turn in saturation can reach one B by several He.
  bool has_one_root(const Driver given) const { return is_isotropic && !can_fold(given); }
  bool can_fold(const Driver given) const { return given == Driver::H && is_steep; }
  double knee(const Driver given) const {
    return given == Driver::B && is_isotropic ? anhysteretic.knee() + 2 / per_k[0] : HUGE_VAL;
  }
  template <typename Real>
  Real reach(const Real &He) const {
    return 2 * anhysteretic.substep_length(He * He);
  }

  template <int n, typename Real>
  Vector<n, Real> start(const Step<Real> &step) const {
    return step.template old<State<n, Real>>().He;
  }

  template <int n, typename Real>
  struct Start : Step<Real> {
    Vector<n, Real> He, W, Man;
    Matrix<n, Real> dMan;
  };

  template <int n, typename Real>
  Start<n, Real> prepare(const Step<Real> &step) const {
    const auto old = step.template old<State<n, Real>>();
    const auto [Man, dMan] = anhysteretic.at(old.He);
    return {step, old.He, old.W, Man, dMan};
  }

  template <int n, typename Real>
  Response<n, Real> advance(const DualVector<n, Real> &He, const Start<n, Real> &start) const {
    const Chord<n, Real> chord(start.He, He);
    const Mask<Real> at_rest = chord.is_empty();
    Path<n, Real> path{constant(start.He), constant(start.Man), constant(start.W)};
    Mask<Real> failed{};
    if (!all(at_rest))
      failed =
          !chord.walk([this](const auto &squared) { return anhysteretic.substep_length(squared); },
                      [&](const auto &end, const auto & /*length*/) { substep(path, end); });
    if (any(at_rest))
      rest(path, at_rest, start, He);

    start.keep(State<n, Real>{value(He), value(path.W)});
    const auto M = make_vector<n>([&](int i) { return c[i] * path.Man[i] + path.W[i]; });
    const auto H = make_vector<n>([&](int i) { return He[i] - alpha[i] * M[i]; });
    return {H, mu0 * (H + M), mu0 * path.work, {}, failed};
  }

  Vector<3> alpha;

private:
  template <int n, typename Real>
  struct Path {
    DualVector<n, Real> He, Man, W;
    Real work = 0; ///< the integral of ((1 - c) Man - W) . dHe, which is the loss over mu0
  };

  template <int n, typename Number>
  Vector<n, Number> lag(const Vector<n, Number> &Man, const Vector<n, Number> &W) const {
    return make_vector<n>([&](int i) { return (1 - c[i]) * Man[i] - W[i]; });
  }

  template <int n, typename Number>
  Vector<n, Number> chi(const Vector<n, Number> &lag) const {
    return make_vector<n>([&](int i) { return per_k[i] * lag[i]; });
  }

  /// Moves to `He`, taking Man as linear on the way.
  template <int n, typename Real>
  void substep(Path<n, Real> &path, const DualVector<n, Real> &He) const {
    using Number = Dual<n, Real>;
    const DualVector<n, Real> move = He - path.He, Man = anhysteretic(He);
    DualVector<n, Real> first = lag(path.Man, path.W), last = lag(Man, path.W);
    Number first_push = dot(chi(first), move), last_push = dot(chi(last), move);
    path.work = path.work + anhysteretic.turning_work(value(path.He), value(He)) +
                0.5 * dot(value(first) + value(last), value(move));
    path.He = He;
    path.Man = Man;
    const Mask<Real> is_pushed = first_push.value > 0 || last_push.value > 0;
    if (!any(is_pushed))
      return;

    // W moves only over the share of the sub-step in which chi . dHe is positive.
    Number share(1);
    const Mask<Real> starts_late = is_pushed && first_push.value < 0,
                     ends_early = is_pushed && last_push.value < 0;
    if (any(starts_late || ends_early)) {
      const Number before = first_push / (first_push - last_push),
                   after = last_push / (last_push - first_push);
      const DualVector<n, Real> crossing = after * first + before * last;
      share = select(starts_late, after, select(ends_early, before, share));
      first = select(starts_late, crossing, first);
      last = select(ends_early, crossing, last);
      first_push = larger(first_push, Number());
      last_push = larger(last_push, Number());
    }
    // The distance moved along chi. This mean is exact on a line, and smooth where chi vanishes.
    const DualVector<n, Real> first_chi = chi(first), last_chi = chi(last);
    const Number weight = dot(first_chi, first_chi) + dot(last_chi, last_chi);
    const Number distance =
        select(is_pushed && weight.value >= negligible * negligible,
               share * sqrt((first_push * first_push + last_push * last_push) / weight), Number());

    Relaxation relaxation(per_k[0] * distance);
    const auto mean_lag = make_vector<n>([&](int i) {
      if (i > 0 && per_k[i] != per_k[i - 1])
        relaxation = Relaxation(per_k[i] * distance);
      return relaxation.first * first[i] + relaxation.second * (last[i] - first[i]);
    });
    path.W = path.W + distance * chi(mean_lag);
    path.work = path.work + share.value * dot(value(move),
                                              value(mean_lag) - 0.5 * (value(first) + value(last)));
  }

  /// A zero increment sits on a kink. Its tangent is that of going on along chi.
  template <int n, typename Real>
  void rest(Path<n, Real> &path, const Mask<Real> &at_rest, const Start<n, Real> &start,
            const DualVector<n, Real> &He) const {
    const Vector<n, Real> pull = chi(lag(start.Man, start.W));
    const Real size = norm(pull);
    const Vector<n, Real> along = select(size > 0, 1 / size, 0) * pull;
    path.W = select(at_rest, start.W + dot(along, He - value(He)) * pull, path.W);
    path.Man = select(at_rest, start.Man + apply(start.dMan, He - start.He), path.Man);
    path.work = select(at_rest, 0, path.work);
  }

  Anhysteretic anhysteretic;
  Vector<3> per_k, c;
  bool is_isotropic = true, is_steep = false;
};

} // namespace remanence::internal
