// A law of your own: one vector "play". The state p trails B at a distance of at most r, and what
// lies between them costs field:
//
//   s = B - p,   |s| <= r           H = nu B + kappa s           loss = kappa r |dp|
//
// Once it is registered, material files, .prm files and History take it like any other law,
// with a stacking_factor if they wish.

#include <remanence/contract.h>
#include <remanence/kernel.h>
#include <remanence/material.h>
#include <remanence/material_point.h>

#include <iostream>

using namespace remanence::kernel;

struct Play : Kernel {
  static constexpr Driver driver = Driver::B;

  // What a point remembers, in n components. Results show it as p_1, p_2 and p_3.
  template <int n>
  struct State {
    Vector<n> p;

    template <typename Visit>
    void members(Visit &&visit) {
      visit("p", p);
    }
  };

  // One step. B carries its derivatives, so H does too, and that is the tangent.
  template <int n>
  Outcome<n, State<n>> update(const DualVector<n> &B, const State<n> &old,
                              double /*time_step*/) const {
    DualVector<n> s = B - old.p;
    if (const Dual<n> length = norm(s); length.value > r)
      s = (r / length) * s;
    const Vector<n> p = value(B - s);
    return {nu * B + kappa * s, B, {p}, kappa * r * norm(p - old.p)};
  }

  bool has_symmetric_tangent() const { return true; }

  explicit Play(const remanence::Parameters &parameters)
      : nu(parameters.at("nu").number()), kappa(parameters.at("kappa").number()),
        r(parameters.at("r").number()) {}

  double nu, kappa, r;
};

int main() try {
  // The table gives the law its checks, its units and its messages.
  using remanence::Range;
  constexpr auto number = remanence::Parameter::Kind::number;
  remanence::register_law(
      {"play",
       "One vector play operator.",
       {{"nu", number, "A/m/T", Range::above(0), "The slope dH/dB while the play slips."},
        {"kappa", number, "A/m/T", Range::above(0), "What is added to it while the play sticks."},
        {"r", number, "T", Range::above(0), "The radius of the play."}},
       [](const remanence::Parameters &parameters) { return law_of(Play(parameters)); }});

  // Check what a solver will rely on, in fields of up to 300 A/m.
  const auto law = remanence::load("play.toml");
  const auto violations = remanence::contract::check(law, {300});
  for (const auto &violation : violations)
    std::cerr << violation.text << '\n';
  if (!violations.empty())
    return 1;

  // B from H comes with it.
  remanence::MaterialPoint point(law);
  const double tip_H = point.apply_b({1.0})[0], loss_before = point.loss();
  const double remanence = point.apply_h({0.0})[0];
  point.apply_h({-tip_H});
  point.apply_b({1.0});
  std::cout << "tip_H_A_per_m,remanence_T,loss_J_per_m3\n"
            << tip_H << ',' << remanence << ',' << point.loss() - loss_before << '\n';
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
