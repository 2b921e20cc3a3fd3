// Cycles of B or H, alternating and rotating, against exact values.

#include "material/loops/loop.h"
#include "tests/material/user_laws.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"

#include <remanence/constants.h>

#include <complex>

namespace {

using namespace remanence;
using internal::run_b_cycles;
using internal::run_loop;
using internal::until_settled;

} // namespace

TEST_CASE("Cycles of a linear sheet have its exact loss and fields", "[loops]") {
  const double mu = 5000 * mu0, frequency = GENERATE(50.0, 1000.0);
  const auto law =
      make_law({"linear", {{"mu_r", 5000}, {"thickness", 0.5e-3}, {"resistivity", 5e-7}}});
  const std::complex<double> x = 0.25e-3 *
                                 std::sqrt(std::complex(0.0, 2 * pi * frequency * mu / 5e-7)),
                             H_per_B = x / std::tanh(x) / mu;
  const double peak = 1.2, loss = pi * peak * peak * H_per_B.imag(), H = peak * std::abs(H_per_B);

  const internal::Loop sine = run_b_cycles(law, peak, 0.3, frequency);
  CHECK(sine.is_settled);
  CHECK(sine.figures.loss == Approx(loss).epsilon(2e-4));
  CHECK(sine.figures.losses.at("eddy") == sine.figures.loss);
  CHECK(sine.figures.tip_H == Approx(H).epsilon(1e-3));
  CHECK(sine.figures.coercivity == Approx(peak * H_per_B.imag()).epsilon(1e-3));
  CHECK(sine.figures.remanence == Approx(peak * std::sin(std::arg(H_per_B))).epsilon(1e-3));

  const internal::LoopFigures circle = run_b_cycles(law, peak, 0, frequency, true).figures;
  CHECK(circle.loss == Approx(2 * loss).epsilon(2e-4));
  CHECK(circle.tip_H == Approx(H).epsilon(1e-3));
  CHECK(std::isnan(circle.coercivity));

  CHECK(run_loop(law, {H, 0, until_settled, 0, frequency}).figures.loss ==
        Approx(loss).epsilon(1e-3));
  CHECK(run_loop(law, {H, 0, until_settled, 0, frequency, false, true}).figures.loss ==
        Approx(2 * loss).epsilon(1e-3));
}

TEST_CASE("Cycles of two stops lose what the stops slip", "[loops]") {
  // A stop of radius r slips 4 (B - r) on a line, and round a circle of radius sqrt(B^2 - r^2).
  const internal::LoopFigures line = run_b_cycles(stops(), 1, 0, 0).figures;
  CHECK(line.loss == Approx(400 * 4 * (0.1 * 0.9 + 0.2 * 0.8)));
  CHECK(line.tip_H == Approx(stops_H));
  CHECK(line.coercivity == Approx(120));
  CHECK(run_b_cycles(stops(), 1, 0, 0, true).figures.loss ==
        Approx(400 * 2 * pi * (0.1 * std::sqrt(0.99) + 0.2 * std::sqrt(0.96))).epsilon(1e-3));
}

TEST_CASE("A field that turns in saturation gets steps that are short enough", "[loops]") {
  const auto law = load("team32");
  const double peak = 1.8;
  const auto loss_of_turn = [&](const int n_steps) {
    MaterialPoint point(law, 2);
    double before = 0;
    for (int step = 0; step <= 2 * n_steps; ++step) {
      const double angle = 2 * pi * step / n_steps;
      point.apply_b({peak * std::cos(angle), peak * std::sin(angle)});
      before = step == n_steps ? point.loss() : before;
    }
    return point.loss() - before;
  };
  const double coarse = loss_of_turn(10000), limit = 2 * loss_of_turn(20000) - coarse; // Richardson
  REQUIRE(coarse != Approx(limit).epsilon(2e-3));
  CHECK(run_b_cycles(law, peak, 0, 0, true).figures.loss == Approx(limit).epsilon(1e-3));
}

TEST_CASE("A loop that drifts runs until its loss has settled", "[loops]") {
  const auto law = make_law(steel());
  const double limit = run_loop(law, {400, 0, 100}).figures.loss;
  REQUIRE(run_loop(law, {400, 0, 2}).figures.loss != Approx(limit).epsilon(2e-3));
  const internal::Loop loop = run_loop(law, {400, 0, until_settled});
  CHECK(loop.is_settled);
  CHECK(loop.figures.loss == Approx(limit).epsilon(1e-3));
}
