// A law of your own: one vector "play". The state p trails B at a distance of at most r, and what
// lies between them costs field:
//
//   s = B - p,   |s| <= r           H = nu B + kappa s           loss = kappa r |dp|
//
// Once it is registered, material files, .prm files and History take it like any other law.

#include <remanence/material.h>
#include <remanence/material_point.h>

#include <cmath>
#include <iostream>

class Play : public remanence::Law {
public:
  explicit Play(const remanence::Parameters &parameters)
      : nu(parameters.at("nu").number()), kappa(parameters.at("kappa").number()),
        r(parameters.at("r").number()) {}

  // s is B - p, cut back to the length r.
  void h_from_b(const remanence::Batch &batch) const override { update(batch, 1, 1, nu, kappa); }

  // The same cut, of (H / nu - p) nu / (nu + kappa), inverts the law exactly.
  void b_from_h(const remanence::Batch &batch) const override {
    update(batch, 1 / nu, nu / (nu + kappa), 1 / nu, -kappa / nu);
  }

  std::vector<std::string> state_names(const unsigned int n_components) const override {
    std::vector<std::string> names = {"p_x", "p_y", "p_z"};
    names.resize(n_components);
    return names;
  }

  bool has_symmetric_tangent() const override { return true; }

private:
  // With the given field x: s = cut(gain (scale x - p)), and the conjugate is slope x + pull s.
  // A law keeps nothing between calls, and reports trouble by status, never by an exception.
  void update(const remanence::Batch &batch, const double scale, const double gain,
              const double slope, const double pull) const {
    const unsigned int n = batch.n_components;
    for (std::size_t point = 0; point < batch.n_points; ++point) {
      std::array<double, 3> uncut{};
      for (unsigned int i = 0; i < n; ++i)
        uncut[i] = gain * (scale * batch.field(i, point) - batch.old_state(i, point));
      const double length = std::hypot(uncut[0], uncut[1], uncut[2]);
      const bool slips = length > r;
      const double cut = slips ? r / length : 1;

      for (unsigned int i = 0; i < n; ++i) {
        batch.conjugate(i, point) = slope * batch.field(i, point) + pull * cut * uncut[i];
        batch.new_state(i, point) = batch.old_state(i, point) + (1 - cut) * uncut[i] / gain;
        for (unsigned int j = 0; j < n; ++j) {
          const double identity = i == j ? 1 : 0;
          const double along = slips ? uncut[i] * uncut[j] / (length * length) : 0;
          batch.tangent(i * n + j, point) =
              slope * identity + pull * cut * gain * scale * (identity - along);
        }
      }
      batch.loss[point] = kappa * r * (1 - cut) * length / gain;
      batch.status[point] =
          std::isfinite(length) ? remanence::Status::ok : remanence::Status::failed;
    }
  }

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
       [](const remanence::Parameters &parameters) { return std::make_shared<Play>(parameters); }});

  remanence::MaterialPoint point(remanence::load("play.toml"));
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
