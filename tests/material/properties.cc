// Random valid parameters along random paths, with fixed seeds: every update must succeed.

#include "tests/support/catch.h"
#include "tests/support/materials.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

#include <cmath>
#include <random>

using namespace remanence;

namespace {

struct Dice {
  std::mt19937 engine;

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine()) / 4294967296.0;
  }
  double scale(double low, double high) { return low * std::pow(high / low, between(0, 1)); }
  unsigned int below(unsigned int count) { return engine() % count; }

  Material jitter(Material material, const std::vector<std::string> &names, const double spread) {
    for (const std::string &name : names) {
      Value::Numbers numbers = material.parameters.at(name).numbers();
      for (double &number : numbers)
        number *= scale(1 / spread, spread);
      material.parameters[name] = numbers;
    }
    return material;
  }
};

/// Small steps, jumps, reversals, and returns to zero.
void wander(Dice &dice, const Material &material, const double H_scale,
            const unsigned int most_components) {
  const Warnings ignored;
  const auto law = make_law(material);
  const unsigned int n = 1 + dice.below(most_components);
  const double B_scale = MaterialPoint(law, n).apply_h({H_scale})[0];
  for (const bool by_B : {true, false}) {
    MaterialPoint point(law, n);
    MaterialPoint::Field field{};
    for (int step = 0; step < 40; ++step) {
      const double keep = step % 13 == 12 ? 0 : dice.between(0.7, 1),
                   stride = step % 13 == 12 ? 0 : dice.scale(1e-4, 1.5);
      for (unsigned int i = 0; i < n; ++i)
        field[i] = keep * field[i] + stride * (by_B ? B_scale : H_scale) * dice.between(-1, 1);
      CAPTURE(n, by_B, step);
      const double time_step = dice.scale(1e-9, 1e-6);
      REQUIRE_NOTHROW(by_B ? point.apply_b(field, time_step) : point.apply_h(field, time_step));
      REQUIRE(std::isfinite(point.loss() + point.H()[0] + point.B()[0]));
      REQUIRE((n > 1 || material.law == "jiles-atherton" || point.tangent(0, 0) > 0));
    }
  }
}

} // namespace

TEST_CASE("Random Jiles-Atherton materials never fail") {
  const unsigned int seed = GENERATE(range(0, 150));
  CAPTURE(seed);
  Dice dice{std::mt19937(seed)};
  const double Ms = dice.scale(2e5, 2e6), a = dice.scale(5, 1e5), k = a * dice.scale(0.03, 6);
  const double c = std::clamp(dice.between(-0.1, 1.1), 0.0, 1.0),
               alpha = std::min(0.9, dice.between(-0.3, 3) * a / Ms);
  Material material =
      with(jiles_atherton(Ms, a, k, c, alpha),
           {{"anhysteretic", std::array{"langevin", "tanh", "planar"}[dice.below(3)]}});
  const bool is_scalar = seed % 5 == 0;
  if (is_scalar)
    material.parameters["form"] = "1992";
  else if (seed % 2 == 0)
    material =
        dice.jitter(with(material, {{"Ms", {Ms, Ms, Ms}}, {"a", {a, a, a}}, {"k", {k, k, k}}}),
                    {"Ms", "a", "k"}, 1.3);
  wander(dice, material, 5 * (a + k), is_scalar ? 1 : 3);
}

TEST_CASE("Random Hodgdon materials never fail") {
  const unsigned int seed = GENERATE(range(0, 120));
  CAPTURE(seed);
  Dice dice{std::mt19937(seed)};
  const std::array<std::pair<const char *, double>, 6> bases = {{{"permalloy", 10},
                                                                 {"cmd5005", 600},
                                                                 {"c7d", 600},
                                                                 {"mn-zn", 200},
                                                                 {"cocr-1", 5e5},
                                                                 {"cocr-2", 5e5}}};
  const auto [name, H_scale] = bases[seed % bases.size()];
  const Warnings ignored;
  Material material =
      dice.jitter(dice.jitter(read_material(name), {"A1", "A3", "A4", "alpha"}, 1.4), {"A2"}, 1.02);
  if (seed % bases.size() < 4 && dice.below(3) == 0)
    material = with(material, {{"tau1", 1e-9}, {"tau2", dice.scale(1e-8, 1e-4)}});
  wander(dice, material, H_scale, 3);
}
