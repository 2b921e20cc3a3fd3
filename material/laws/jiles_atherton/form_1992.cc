// The scalar law that the identification formulas of Jiles, Thoelke and Devine, IEEE Trans. Magn.
// 28 (1992), assume: their equation (9), with dMan/dH taken at fixed M. Fields are in A/m.
//
//   dM/dH = (1 - c) D / (k - alpha D) + c Man'(He)        He = H + alpha M
//   D = max(0, delta (Man - Mirr))                        M = c Man + (1 - c) Mirr
//
// The driver is He, along which M stays single-valued where H folds. With y = delta (Man - M) and
// s = 1 + alpha c Man', the law becomes a relaxation that an exponential sub-step integrates:
//
//   |dM/dHe| = c Man' / s + max(0, y) / (s (s (k - alpha y / (1 - c)) + alpha y))

#include "material/core/chord.h"
#include "material/core/relaxation.h"
#include "material/laws/jiles_atherton/anhysteretic.h"
#include "material/laws/jiles_atherton/forms.h"

#include <remanence/constants.h>
#include <remanence/kernel.h>

namespace remanence::internal {
namespace {

/// The law is singular at s = 0.
constexpr double least_s = 0.1;
/// Of alpha Man'. Pinning adds to that slope, so H can fold well before it reaches 1.
constexpr double nearly_folding = 0.5;
/// The share of k in which M catches up where the paper's denominator vanishes.
constexpr double catch_up = 0.02;

class Form1992 : public kernel::Kernel {
public:
  static constexpr Driver driver = Driver::inner;
  static constexpr int max_components = 1;

  explicit Form1992(const Parameters &parameters)
      : anhysteretic(parameters), k(parameters.at("k").number()), c(parameters.at("c").number()),
        alpha(parameters.at("alpha").number()) {
    for (const char *name : {"Ms", "a", "k", "c", "alpha"})
      if (parameters.at(name).numbers().size() > 1)
        throw ParameterError(name, "the 1992 form is scalar; give one number");
    if (alpha * c * anhysteretic.steepest(0) < least_s - 1)
      throw ParameterError("alpha", "so negative a value makes the 1992 form singular; raise it");
  }

  template <int n>
  struct State {
    double He, M;

    template <typename Visit>
    void members(Visit &&visit) {
      visit("He", He);
      visit("M", M);
    }
  };

  template <int n>
  Vector<n> last_driver(const State<n> &old) const {
    return {{old.He}};
  }

  bool has_symmetric_tangent() const { return true; }

  void check_components(const unsigned int n_components) const {
    if (n_components > 1)
      throw ParameterError("form", "the 1992 form is a scalar law; convert it with `remanence fit "
                                   "MATERIAL --law jiles-atherton --output standard.toml`");
  }

  double cost() const { return 4; }

  bool can_fold(const Driver given) const {
    return given == Driver::H && alpha * anhysteretic.steepest(0) > nearly_folding;
  }
  double reach(const double He) const { return 2 * anhysteretic.substep_length(He * He); }

  template <int n>
  kernel::Outcome<n, State<n>> update(const DualVector<n> &target, const State<n> &old,
                                      double /*time_step*/) const {
    const Chord<1> chord(last_driver(old), target);
    Path path{chord.from[0], Man(chord.from[0]), old.M};
    Status status = Status::ok;
    if (chord.is_empty()) {
      const Number lag = path.Man - path.M, slope = anhysteretic.at(chord.from).second[0][0];
      const Rates rates = rates_at(std::abs(lag.value), slope);
      path.M += (rates.reversible + std::abs(lag.value) * rates.relaxation).value *
                (target[0] - target[0].value);
    } else if (!chord.walk(
                   [this](const Number &squared) {
                     return anhysteretic.substep_length(squared) / 2;
                   },
                   [&](const DualVector<1> &end, const Number &length) {
                     substep(path, end[0], length, chord.direction[0].value);
                   })) {
      status = Status::failed;
    }
    const Number H = target[0] - alpha * path.M;
    return {
        {{H}}, {{mu0 * (H + path.M)}}, {target[0].value, path.M.value}, mu0 * path.work, status};
  }

private:
  using Number = Dual<1>;

  struct Path {
    Number He, Man, M;
    double work = 0; ///< the integral of (Man - M) dHe
  };

  struct Rates {
    Number reversible;
    Number relaxation;
  };

  Number Man(const Number &He) const { return anhysteretic(DualVector<1>{{He}})[0]; }

  Rates rates_at(const Number &lag, const Number &slope) const {
    const Number s = 1 + alpha * c * slope;
    if (c == 1)
      return {slope / s, 0};
    const Number distance =
        larger(s * (k - alpha * lag / (1 - c)) + alpha * lag, Number(catch_up * k));
    return {c * slope / s, 1 / (s * distance)};
  }

  void substep(Path &path, const Number &He, const Number &length, const double sign) const {
    const Number end = Man(He), rise = sign * (end - path.Man);
    // Over a very short move the secant is rounding noise, and the slope is constant anyway.
    const Number slope = length.value > 1e-6 * anhysteretic.substep_length(He.value * He.value)
                             ? rise / length
                             : Number(anhysteretic.at(Vector<1>{{He.value}}).second[0][0]);
    const Number first = sign * (path.Man - path.M);
    const Number drive = rise - rates_at(0, slope).reversible * length;
    Number last = first + drive;
    double mean = (first.value + last.value) / 2;
    if (last.value > 0) {
      const Number share = first.value < 0 ? last / drive : Number(1),
                   start = larger(first, Number(0));
      Number active_mean = start;
      for (int pass = 0; pass < 2; ++pass) {
        const Number z = share * length * rates_at(active_mean, slope).relaxation;
        const Relaxation relaxation(z);
        active_mean = relaxation.first * start + relaxation.second * share * drive;
        last = start + share * drive - z * active_mean;
      }
      mean = (1 - share.value) * first.value / 2 + share.value * active_mean.value;
    }
    path = {He, end, end - sign * last, path.work + mean * length.value};
  }

  Anhysteretic anhysteretic;
  double k, c, alpha;
};

} // namespace

std::shared_ptr<const Law> jiles_atherton_of_1992(const Parameters &parameters) {
  return kernel::law_of(Form1992(parameters), Frame(parameters));
}

} // namespace remanence::internal
