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

#include "material/core/chord.h"
#include "material/core/kernel_law.h"
#include "material/core/relaxation.h"
#include "material/laws/jiles_atherton/anhysteretic.h"
#include "material/laws/jiles_atherton/forms.h"

#include <remanence/constants.h>

namespace remanence::internal {
namespace {

class JilesAtherton : public KernelDefaults {
public:
  static constexpr Driver driver = Driver::inner;

  explicit JilesAtherton(const Parameters &parameters)
      : anhysteretic(parameters), k(per_axis(parameters.at("k"))), c(per_axis(parameters.at("c"))),
        alpha(per_axis(parameters.at("alpha"))) {
    for (int i = 0; i < 3; ++i)
      can_fold = can_fold || alpha[i] * anhysteretic.steepest(i) > 0.9;
  }

  std::vector<std::string> state_names(const unsigned int n_components) const {
    return vector_names({"He", "W"}, n_components);
  }
  bool has_symmetric_tangent() const { return false; }

  double reach(const Driver given, const double He) const {
    return given == Driver::H && can_fold ? 2 * anhysteretic.substep_length(He * He)
                                          : KernelDefaults::reach(given, He);
  }

  template <int n>
  Response<n> advance(const DualVector<n> &He, const Step &step) const {
    const Chord<n> chord(step.old_vector<n>(0), He);
    Path<n> path{constant(chord.from), anhysteretic(constant(chord.from)),
                 constant(step.old_vector<n>(1))};
    if (chord.is_empty())
      rest(path, He);
    else if (!chord.walk(
                 [this](const Dual<n> &squared) { return anhysteretic.substep_length(squared); },
                 [&](const DualVector<n> &end, const Dual<n> & /*length*/) { substep(path, end); }))
      return {He, He, 0, Status::failed};

    step.set_vector(0, He);
    step.set_vector(1, path.W);
    Response<n> response;
    for (int i = 0; i < n; ++i) {
      const Dual<n> M = c[i] * path.Man[i] + path.W[i];
      response.H[i] = He[i] - alpha[i] * M;
      response.B[i] = mu0 * (response.H[i] + M);
    }
    response.loss = mu0 * path.work;
    return response;
  }

private:
  template <int n>
  struct Path {
    DualVector<n> He, Man, W;
    double work = 0; ///< the integral of ((1 - c) Man - W) . dHe, which is the loss over mu0
  };

  template <int n>
  DualVector<n> lag(const DualVector<n> &Man, const DualVector<n> &W) const {
    return make_vector<n>([&](int i) { return (1 - c[i]) * Man[i] - W[i]; });
  }

  template <int n>
  DualVector<n> chi(const DualVector<n> &lag) const {
    return make_vector<n>([&](int i) { return lag[i] / k[i]; });
  }

  /// Moves to `He`, taking Man as linear on the way.
  template <int n>
  void substep(Path<n> &path, const DualVector<n> &He) const {
    const DualVector<n> move = He - path.He, Man = anhysteretic(He);
    DualVector<n> first = lag(path.Man, path.W), last = lag(Man, path.W);
    Dual<n> first_push = dot(chi(first), move), last_push = dot(chi(last), move);
    path.work += anhysteretic.turning_work(value(path.He), value(He)) +
                 dot(value(first) + value(last), value(move)) / 2;
    path.He = He;
    path.Man = Man;
    if (first_push.value <= 0 && last_push.value <= 0)
      return;

    // W moves only over the share of the sub-step in which chi . dHe is positive.
    Dual<n> share = 1;
    if (first_push.value < 0) {
      share = last_push / (last_push - first_push);
      first = last + share * (first - last);
      first_push = 0;
    } else if (last_push.value < 0) {
      share = first_push / (first_push - last_push);
      last = first + share * (last - first);
      last_push = 0;
    }
    // The distance moved along chi. This mean is exact on a line, and smooth where chi vanishes.
    const DualVector<n> first_chi = chi(first), last_chi = chi(last);
    const Dual<n> weight = dot(first_chi, first_chi) + dot(last_chi, last_chi);
    if (weight.value < 1e-200)
      return;
    const Dual<n> distance =
        share * sqrt((first_push * first_push + last_push * last_push) / weight);

    Relaxation<n> relaxation(distance / k[0]);
    for (int i = 0; i < n; ++i) {
      if (i > 0 && k[i] != k[i - 1])
        relaxation = Relaxation<n>(distance / k[i]);
      const Dual<n> mean_lag =
          relaxation.first * first[i] + relaxation.second * (last[i] - first[i]);
      path.W[i] += mean_lag * distance / k[i];
      path.work +=
          share.value * move[i].value * (mean_lag.value - (first[i].value + last[i].value) / 2);
    }
  }

  /// A zero increment sits on a kink. Its tangent is that of going on along chi.
  template <int n>
  void rest(Path<n> &path, const DualVector<n> &He) const {
    const Vector<n> pull = value(chi(lag(path.Man, path.W)));
    if (const double size = norm(pull); size > 0)
      path.W = path.W + (dot(pull, He - value(He)) / size) * pull;
    path.Man = anhysteretic(He);
  }

  Anhysteretic anhysteretic;
  Vector<3> k, c, alpha;
  bool can_fold = false;
};

} // namespace

std::shared_ptr<const Law> standard_jiles_atherton(const Parameters &parameters) {
  return law_of(JilesAtherton(parameters), parameters, Frame(parameters));
}

} // namespace remanence::internal
