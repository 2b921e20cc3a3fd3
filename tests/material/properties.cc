// Random valid parameters along random paths, with fixed seeds: every update must succeed, and
// keep the promises that the contract suite checks on chosen specimens.

#include "material/core/tangent.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

#include <cmath>
#include <random>
#include <set>

using namespace remanence;
using namespace remanence::internal;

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

using Field = MaterialPoint::Field;

double gap(const Field &a, const Field &b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/// One update, from a state that stays as it is.
struct Move {
  MaterialPoint from;
  bool by_B;
  double time_step;

  MaterialPoint to(const Field &field) const {
    MaterialPoint point = from;
    by_B ? point.apply_b(field, time_step) : point.apply_h(field, time_step);
    return point;
  }
  Field operator()(const Field &field) const { return by_B ? to(field).H() : to(field).B(); }
  Move inverse() const { return {from, !by_B, time_step}; }
};

enum class Roots {
  one,
  several_in_vectors, ///< the inverse of a step may give another field with the same conjugate
  several
};

/// Small steps, jumps, reversals, and returns to zero.
void wander(Dice &dice, const Material &material, const double H_scale,
            const unsigned int most_components, const bool may_fold, const Roots roots) {
  const Warnings ignored;
  const auto law = make_law(material);
  const unsigned int n = 1 + dice.below(most_components);
  const double B_scale = MaterialPoint(law, n).apply_h({H_scale})[0];
  for (const bool by_B : {true, false}) {
    MaterialPoint point(law, n);
    const double scale = by_B ? B_scale : H_scale;
    Field field{};
    for (int step = 0; step < 40; ++step) {
      const double keep = step % 13 == 12 ? 0 : dice.between(0.7, 1),
                   stride = step % 13 == 12 ? 0 : dice.scale(1e-4, 1.5);
      for (unsigned int i = 0; i < n; ++i)
        field[i] = keep * field[i] + stride * scale * dice.between(-1, 1);
      CAPTURE(n, by_B, step);
      const Move move{point, by_B, dice.scale(1e-9, 1e-6)};
      REQUIRE_NOTHROW(point = move.to(field));
      const Field conjugate = by_B ? point.H() : point.B();
      REQUIRE(std::isfinite(point.loss() + gap(conjugate, {})));

      const Tangent tangent = tangent_of(point, n);
      if (stride > 0) // zero may be a kink
        CHECK(mismatch(tangent, differences(move, field, n, 1e-7 * scale)) <= 1e-3);
      // B reaches states on a fold that H jumps over, and at H = 0 M may point anywhere.
      if (may_fold && (by_B || stride == 0))
        continue;
      const Field back = move.inverse()(conjugate);
      CAPTURE(field, back, tangent);
      CHECK(gap(move(back), conjugate) <= 1e-6 * (by_B ? H_scale : B_scale));
      if (roots == Roots::one || (n == 1 && roots == Roots::several_in_vectors))
        CHECK(gap(back, field) <= 1e-6 * scale);
      if (n == 1 && roots != Roots::several)
        CHECK(tangent[0][0] > 0);
    }
  }
}

} // namespace

TEST_CASE("Random Jiles-Atherton materials keep the contract") {
  const unsigned int seed = GENERATE(range(0, 150));
  CAPTURE(seed);
  Dice dice{std::mt19937(seed)};
  const double Ms = dice.scale(2e5, 2e6), a = dice.scale(5, 1e5), k = a * dice.scale(0.03, 6);
  const double c = std::clamp(dice.between(-0.1, 1.1), 0.0, 1.0),
               alpha = std::min(0.9, dice.between(-0.3, 3) * a / Ms);
  // Each curve with its slope at 0, where it is steepest.
  const std::array<std::pair<const char *, double>, 3> curves = {
      {{"langevin", 1.0 / 3}, {"tanh", 1}, {"planar", 0.5}}};
  const auto [curve, slope] = curves[dice.below(3)];
  Material material = with(jiles_atherton(Ms, a, k, c, alpha), {{"anhysteretic", curve}});
  const bool is_scalar = seed % 5 == 0;
  if (is_scalar)
    material.parameters["form"] = "1992";
  else if (seed % 2 == 0)
    material =
        dice.jitter(with(material, {{"Ms", {Ms, Ms, Ms}}, {"a", {a, a, a}}, {"k", {k, k, k}}}),
                    {"Ms", "a", "k"}, 1.3);
  // H folds where alpha dM/dHe reaches 1, or 1 - c in the 1992 form. Jitter raises Ms / a by up
  // to 1.3^2.
  const double steepest = slope * Ms / a * (seed % 2 == 0 && !is_scalar ? 1.69 : 1);
  const bool may_fold = alpha * steepest >= (is_scalar ? 1 - c : 1);
  // Known misses. In 105 a step in H ends on the falling part of a fold, and in the others two
  // values of H give one B.
  const std::set<unsigned int> known_misses = {105, 111, 113, 127, 134};
  CAPTURE(Ms, a, k, c, alpha);
  wander(dice, material, 5 * (a + k), is_scalar ? 1 : 3, may_fold,
         known_misses.count(seed) != 0 ? Roots::several : Roots::one);
}

TEST_CASE("Random Hodgdon materials keep the contract") {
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
  // A film folds, and so does a material that breaks restriction vi, of which it warns.
  const bool folds = material.law == "hodgdon-uniaxial" || !make_law(material)->warnings().empty();
  wander(dice, material, H_scale, 3, false, folds ? Roots::several_in_vectors : Roots::one);
}

TEST_CASE("Random films with the smooth rule keep the contract, and have one root") {
  const unsigned int seed = GENERATE(range(0, 60));
  CAPTURE(seed);
  Dice dice{std::mt19937(seed)};
  const Material film = dice.jitter(read_material(seed % 2 == 0 ? "cocr-1" : "cocr-2"),
                                    {"A1", "A3", "A4", "mu_cl", "alpha"}, 1.4);
  const Value axis = {dice.between(-1, 1), dice.between(-1, 1), dice.between(-1, 1)};
  wander(dice, with(film, {{"turning", "smooth"}, {"axis", axis}}), 5e5, 3, false, Roots::one);
}
