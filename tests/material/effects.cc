// Effects round laws of which they know nothing.

#include "benchmarks/laws/points.h"
#include "material/catalogue/contents.h"
#include "material/catalogue/registry.h"
#include "tests/material/specimens.h"
#include "tests/material/user_laws.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

namespace {

using namespace remanence;
using internal::Driver;
using internal::InstructionSet;

std::shared_ptr<const Law> stacked(const std::shared_ptr<const Law> &law, const double share) {
  for (const internal::EffectDescription &effect : internal::built_in_effects())
    if (effect.parameters.at(0).name == "stacking_factor")
      return effect.wrap(law, {{"stacking_factor", share}});
  return nullptr;
}

/// H += drag dB/dt, in one component and from B alone, with a state and a channel of its own.
class Viscous : public internal::Effect {
public:
  using Effect::Effect;
  static constexpr double drag = 2;

  void evaluate(const Driver given, const Batch &batch, const InstructionSet set) const override {
    evaluate_inner(given, batch, set);
    const std::size_t last_B = inner->state_names(1).size();
    for (std::size_t point = 0; point < batch.n_points; ++point) {
      const double change = batch.field(0, point) - batch.old_state(last_B, point),
                   H = drag * change / batch.time_step;
      batch.new_state(last_B, point) = batch.field(0, point);
      batch.conjugate(0, point) += H;
      batch.tangent(0, point) += drag / batch.time_step;
      batch.loss[point] += H * change;
      if (batch.loss_channels.data != nullptr)
        batch.loss_channels(n_inner_channels, point) = H * change;
    }
  }

  std::vector<std::string> state_names(const unsigned int n_components) const override {
    return followed_by("last_B", inner->state_names(n_components));
  }
  std::vector<std::string> loss_names() const override {
    return followed_by("viscous", inner->loss_names());
  }

private:
  static std::vector<std::string> followed_by(const char *name, std::vector<std::string> names) {
    names.emplace_back(name);
    return names;
  }
};

double peak_difference(const std::vector<double> &x, const std::vector<double> &y) {
  double error = 0, peak = 1e-300;
  for (std::size_t i = 0; i < y.size(); ++i) {
    error = std::abs(x[i] - y[i]) <= error ? error : std::abs(x[i] - y[i]);
    peak = std::max(peak, std::abs(y[i]));
  }
  return error / peak;
}

} // namespace

TEST_CASE("A stack is its material beside air, with that material's state", "[effects]") {
  const double share = GENERATE(0.96, 0.3);
  const auto law = GENERATE(stops(), std::shared_ptr<const Law>(std::make_shared<Opaque>(stops())));
  CHECK(stacked(law, share)->state_names(2) == law->state_names(2));
  MaterialPoint solid(law, 2), stack(stacked(law, share), 2);
  for (const MaterialPoint::Field &H : {MaterialPoint::Field{300, 0}, {-20, 90}, {1e6, -1e5}}) {
    const MaterialPoint::Field B = solid.apply_h(H);
    stack.apply_b(
        {share * B[0] + (1 - share) * mu0 * H[0], share * B[1] + (1 - share) * mu0 * H[1]});
    CHECK(peak_difference({stack.H()[0], stack.H()[1]}, {H[0], H[1]}) < 1e-10);
    CHECK(peak_difference(stack.state(), solid.state()) < 1e-9);
    CHECK(stack.loss() == Approx(share * solid.loss()).epsilon(1e-9));
  }
}

TEST_CASE("A stack of a law that meets no load line agrees with one that does", "[effects]") {
  constexpr std::size_t n_points = 70; // more than are solved together
  for (const Specimen &specimen : specimens()) {
    Material solid = with(specimen.material, {{"stacking_factor", 1}});
    solid.parameters.erase("stack_normal");
    const auto law = internal::build_quietly(solid);
    if (law->cost() > 10)
      continue; // the film law has several roots, and two solves need not find the same
    const unsigned int n = std::clamp(2U, specimen.least_components, specimen.most_components);
    const double B = MaterialPoint(law, n).apply_h({specimen.H})[0];
    const auto direct = stacked(law, 0.9), nested = stacked(std::make_shared<Opaque>(law), 0.9);
    benchmarks::Points expected(*law, n, n_points);
    expected.time_step = specimen.time_step;
    for (int step = 1; step <= 6; ++step) {
      CAPTURE(specimen.name, step);
      for (std::size_t i = 0; i < expected.field.size(); ++i)
        expected.field[i] =
            (i < n_points ? 0.8 : 0.1) * B * std::sin(step * (0.3 + 0.01 * static_cast<double>(i)));
      benchmarks::Points points = expected;
      direct->h_from_b(expected.batch());
      nested->h_from_b(points.batch());
      CHECK(points.status == expected.status);
      CHECK(peak_difference(points.conjugate, expected.conjugate) < 1e-9);
      CHECK(peak_difference(points.new_state, expected.new_state) < 1e-8);
      CHECK(peak_difference(points.loss, expected.loss) < 1e-8);
      CHECK(peak_difference(points.tangent, expected.tangent) < 1e-5);
      expected.commit();
    }
  }
}

TEST_CASE("A stack of any law keeps the contract", "[effects]") {
  const auto check = [](const std::shared_ptr<const Law> &law, const contract::Terms &terms) {
    for (const contract::Violation &found :
         contract::check(stacked(std::make_shared<Opaque>(law), 0.9), terms))
      FAIL_CHECK(found.text);
    SUCCEED();
  };
  check(stops(), {stops_H});
  check(make_law(steel()), {5000});
  check(make_law(jiles_atherton(1.25e6, 20800, 69700, 3e-4, 0.0807)), {3e5, contract::folds});
}

TEST_CASE("A stacked law keeps its SIMD lanes and its cost", "[effects]") {
  const auto solid = make_law(steel()), stack = make_law(with(steel(), {{"stacking_factor", 0.9}}));
  CHECK(benchmarks::instruction_sets(*stack) == benchmarks::instruction_sets(*solid));
  CHECK(stack->cost() == solid->cost());
}

TEST_CASE("An effect adds a channel to the loss, which stays the sum", "[effects]") {
  const double share = GENERATE(1.0, 0.5), time_step = 0.1;
  const auto law = stacked(std::make_shared<Viscous>(stops()), share);
  REQUIRE(law->loss_names() == std::vector<std::string>{"hysteresis", "viscous"});
  // To 1 T in the material, where both stops have slipped.
  const double viscous = Viscous::drag / time_step, hysteresis = 400 * (0.1 * 0.9 + 0.2 * 0.8);
  MaterialPoint point(law);
  point.apply_b({share + (1 - share) * mu0 * (stops_H + viscous)}, time_step);
  CHECK(point.H()[0] == Approx(stops_H + viscous));
  CHECK(point.loss("hysteresis") == Approx(share * hysteresis));
  CHECK(point.loss("viscous") == Approx(share * viscous));
  CHECK(point.loss() == Approx(share * (hysteresis + viscous)));
  CHECK_THROWS_WITH(point.loss("viscus"), CONTAINS("did you mean 'viscous'"));

  MaterialPoint restored(law);
  restored.restore(point.snapshot());
  CHECK(restored.loss("viscous") == point.loss("viscous"));
  CHECK(restored.loss() == point.loss());
}

TEST_CASE("One channel is the whole loss, and adds nothing to a snapshot", "[effects]") {
  MaterialPoint point(make_law(with(steel(), {{"stacking_factor", 0.9}})));
  point.apply_h({5000});
  CHECK(point.loss("hysteresis") == point.loss());
  CHECK(point.snapshot().size() == 2 + 3 + 3 + 9 + 2); // state, H, B, tangent, loss and guard
}
