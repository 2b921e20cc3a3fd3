// Eddy and excess fields, and flux across a stack, against exact values.

#include "benchmarks/laws/points.h"
#include "material/effects/sheet.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"
#include "tests/support/warnings.h"

#include <remanence/constants.h>
#include <remanence/material_point.h>

#include <random>

namespace {

using namespace remanence;
using Field = MaterialPoint::Field;
using Complex = std::complex<double>;

constexpr double thickness = 0.5e-3, resistivity = 5e-7;

Material in_sheets(const Material &material, const Parameters &more = {}) {
  return with(with(material, {{"thickness", thickness}, {"resistivity", resistivity}}), more);
}

Material linear(const double mu_r) {
  return {"linear", {{"mu_r", mu_r}}};
}

/// The last of some cycles of a sine in B.
struct SineCycle {
  SineCycle(const Material &material, const double peak, const double frequency,
            const int n_steps = 2000, const int n_cycles = 3) {
    MaterialPoint point(make_law(material));
    for (int cycle = 0; cycle < n_cycles; ++cycle) {
      const MaterialPoint before = point;
      H_per_B = 0;
      for (int step = 1; step <= n_steps; ++step) {
        const double phase = 2 * pi * step / n_steps;
        point.apply_b({peak * std::sin(phase)}, 1 / (frequency * n_steps));
        H_per_B +=
            point.H()[0] * Complex(std::sin(phase), std::cos(phase)) * 2.0 / (peak * n_steps);
      }
      eddy = point.loss("eddy") - before.loss("eddy");
      excess = point.loss("excess") - before.loss("excess");
    }
  }

  double eddy = 0, excess = 0;
  Complex H_per_B;
};

/// H / B of a linear sheet, from the diffusion equation.
Complex exact_sheet(const double mu_r, const double frequency) {
  const Complex x =
      thickness / 2 * std::sqrt(Complex(0, 2 * pi * frequency * mu0 * mu_r / resistivity));
  return x / std::tanh(x) / (mu0 * mu_r);
}

double frequency_at(const double mu_r, const double skin_depths) {
  return resistivity * std::pow(skin_depths / thickness, 2) / (pi * mu0 * mu_r);
}

double apart(const Field &a, const Field &b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

} // namespace

TEST_CASE("A thin sheet has the classical loss, whatever its law", "[sheets]") {
  const double peak = 1.2, frequency = 5;
  const double classical =
      pi * pi * thickness * thickness * peak * peak * frequency / (6 * resistivity);
  for (const Material &material : {linear(1000), steel()})
    CHECK(SineCycle(in_sheets(material), peak, frequency).eddy == Approx(classical).epsilon(1e-4));
  // The mean of sin^2 cos^2 is a quarter of that of cos^2.
  CHECK(SineCycle(in_sheets(linear(1000), {{"eddy_rise", 0.5}}), peak, frequency).eddy ==
        Approx(classical * (1 + 0.5 * peak * peak / 4)).epsilon(1e-4));
}

TEST_CASE("A linear sheet has the loss and phase of the skin effect", "[sheets]") {
  const double mu_r = 5000, depths = GENERATE(0.5, 2.0, 5.0, 8.0),
               frequency = frequency_at(mu_r, depths);
  const Complex exact = exact_sheet(mu_r, frequency);
  const double tolerance = depths < 6 ? 1e-3 : 1e-2;
  const SineCycle cycle(in_sheets(linear(mu_r)), 1, frequency, 4000, 5);
  CHECK(cycle.eddy == Approx(pi * exact.imag()).epsilon(tolerance));
  CHECK(std::abs(cycle.H_per_B / exact - 1.0) < tolerance);
  CHECK(cycle.excess == 0);

  const Complex ladder =
      internal::Ladder(internal::classical_drag(thickness, resistivity), mu_r).H_per_B(frequency);
  CHECK(std::abs((ladder + 1 / (mu0 * mu_r)) / exact - 1.0) < tolerance);
  CHECK(cycle.eddy == Approx(pi * ladder.imag()).epsilon(1e-5));
}

TEST_CASE("The eddy loss is of second order in the step", "[sheets]") {
  const double frequency = frequency_at(5000, 3), exact = pi * exact_sheet(5000, frequency).imag();
  const auto error = [&](const int n_steps) {
    return SineCycle(in_sheets(linear(5000)), 1, frequency, n_steps).eddy / exact - 1;
  };
  CHECK(error(40) / error(80) == Approx(4).epsilon(0.05));
}

TEST_CASE("The excess loss is Bertotti's", "[sheets]") {
  // 8.76 is (2 pi)^1.5 times the mean of |cos|^1.5.
  const double peak = 1.5, frequency = 400, power = 8.7634 * 0.6 * std::pow(frequency * peak, 1.5);
  const SineCycle cycle(with(linear(1000), {{"excess", 0.6}}), peak, frequency);
  CHECK(cycle.excess * frequency == Approx(power).epsilon(1e-4));
  CHECK(cycle.eddy == 0);
  // By the beta function, the mean of sin^2 |cos|^1.5 is 2/7 of that of |cos|^1.5.
  CHECK(SineCycle(with(linear(1000), {{"excess_rise", 0.6}}), peak, frequency).excess * frequency ==
        Approx(power * peak * peak * 2 / 7).epsilon(1e-4));
}

TEST_CASE("The work of a ramp is lost once the eddy currents have died", "[sheets]") {
  const double mu = 5000 * mu0, time = 1e-4;
  MaterialPoint fine(make_law(in_sheets(linear(5000)))), coarse = fine;
  constexpr int n_steps = 20000;
  double work = 0;
  for (int step = 1; step <= n_steps; ++step)
    work += fine.apply_b({static_cast<double>(step) / n_steps}, time / n_steps)[0] / n_steps;
  coarse.apply_b({1}, time);
  CHECK(coarse.H()[0] == Approx(fine.H()[0]).epsilon(1e-9));
  CHECK(coarse.loss() == Approx(fine.loss()).epsilon(1e-9));
  CHECK(coarse.apply_b({1})[0] == Approx(1 / mu));
  CHECK(coarse.loss() == Approx(work - 1 / (2 * mu)).epsilon(1e-4));
}

TEST_CASE("Slow sheets are the plain law, and no keys are no effect", "[sheets]") {
  const auto plain = make_law(steel()), sheets = make_law(in_sheets(steel(), {{"excess", 1}}));
  CHECK(make_law(with(steel(), {{"density", 7600}, {"excess", 0}}))->state_names(2) ==
        plain->state_names(2));
  CHECK(sheets->loss_names() == std::vector<std::string>{"hysteresis", "eddy", "excess"});
  MaterialPoint expected(plain, 2), point(sheets, 2);
  CHECK(point.apply_h({3000, 500}) == expected.apply_h({3000, 500}));
  CHECK(point.apply_b({-0.3, 1}) == expected.apply_b({-0.3, 1}));
  CHECK(point.loss() == expected.loss());
}

TEST_CASE("A magnet at rest has no eddy currents in its first step", "[sheets]") {
  const auto law = make_law(in_sheets(with(linear(1.05), {{"remanence", 1.2}, {"axis", {3, 4}}})));
  MaterialPoint by_H(law, 2), by_B = by_H;
  CHECK(apart(by_H.apply_h({}, 1e-6), {0.72, 0.96}) < 1e-12);
  CHECK(apart(by_B.apply_b({0.72, 0.96}, 1e-6), {}) < 1e-6);
  CHECK(by_H.loss() + by_B.loss() < 1e-15);
}

TEST_CASE("The skin keys default to the law's own initial curve", "[sheets]") {
  const auto skin = [](const Material &material) {
    return internal::usual_skin(make_law(material));
  };
  const Material turned = {"linear",
                           {{"mu_r", {300, 4000}}, {"axis", {1, 2, 2}}, {"remanence", 1}}};
  CHECK(skin(turned).mu_r == Approx(4000));
  CHECK(skin(turned).share == 1);
  // B = H^2 / (1e4 + H^2) has its largest B / H at H = 100.
  Value::Columns table(2);
  for (int row = 0; row <= 100; ++row) {
    table[0].push_back(10 * row);
    table[1].push_back(row * row / (100.0 + row * row) + mu0 * 10 * row);
  }
  CHECK(skin({"curve", {{"table", table}}}).mu_r == Approx(0.005 / mu0 + 1).epsilon(1e-3));
  CHECK(skin({"curve", {{"table", table}}}).share == 0.7);
}

TEST_CASE("Sheets have an answer to any step, in both directions", "[sheets]") {
  const Parameters excess = {{"excess", 0.6}, {"excess_rise", 0.4}};
  const Material sheets = in_sheets(with(steel(), excess), {{"eddy_rise", 0.2}}),
                 stack = with(sheets, {{"stacking_factor", 0.95}});
  const std::vector<Material> materials = {
      sheets,
      stack,
      with(stack, {{"stack_normal", {0, 1}}}),
      with(read_material("permalloy"), excess),
      in_sheets(read_material("mn-zn")),
      in_sheets(with(stop_steel(), excess), {{"stacking_factor", 0.96}}),
      with(linear(1e5), excess),
      with(with(steel(), {{"stacking_factor", 0.999}}), {{"stack_normal", {0, 1}}})};
  std::mt19937 random(1);
  const auto draw = [&] { return 2 * static_cast<double>(random()) / std::mt19937::max() - 1; };
  for (std::size_t index = 0; index < materials.size(); ++index)
    for (unsigned int n = 1; n <= 3; ++n) {
      MaterialPoint point(make_law(materials[index]), n);
      for (int step = 0; step < 150; ++step) {
        const double time_step = std::pow(10, 7 * draw() - 3),
                     stride = step % 10 == 9 ? 0 : std::pow(10, 4 * draw() - 3.5);
        Field B = point.B();
        for (unsigned int i = 0; i < n; ++i)
          B[i] = (step % 7 == 6 ? 0 : B[i]) + stride * draw();
        CAPTURE(index, n, step, time_step, stride);
        const MaterialPoint before = point;
        MaterialPoint back = point;
        REQUIRE_NOTHROW(back.apply_h(point.apply_b(B, time_step), time_step));
        CHECK(apart(back.B(), B) < 1e-8);
        if (materials[index].parameters.count("thickness") != 0)
          CHECK(point.loss("eddy") >= before.loss("eddy"));
      }
    }
}

TEST_CASE("On a line, H rises with B in a step of any length", "[sheets]") {
  MaterialPoint point(make_law(in_sheets(linear(1e6), {{"eddy_rise", 50}, {"excess_rise", 50}})));
  point.apply_b({-2});
  for (const double time_step : {1e-6, 1.0, 100.0})
    for (int step = -60; step <= 60; ++step) {
      MaterialPoint moved = point;
      moved.apply_b({0.05 * step}, time_step);
      CHECK(moved.tangent(0, 0) > 0);
    }
}

TEST_CASE("A stack is in parallel along its sheets and in series across them", "[sheets]") {
  const double mu_r = 2000, s = 0.96, H = 100;
  const double parallel = mu0 * (s * mu_r + 1 - s), series = mu0 / (s / mu_r + 1 - s);
  const Material stack = with(linear(mu_r), {{"stacking_factor", s}});
  MaterialPoint point(make_law(with(stack, {{"stack_normal", {0, 3, 4}}})), 3);
  const Field given = {H, 0.6 * H, 0.8 * H}, B = {parallel * H, 0.6 * series * H, 0.8 * series * H};
  CHECK(apart(point.apply_h(given), B) < 1e-13);
  CHECK(apart(point.apply_b(B), given) < 1e-9);

  MaterialPoint plain(make_law(with(steel(), {{"stacking_factor", s}})), 2),
      flat(make_law(with(steel(), {{"stacking_factor", s}, {"stack_normal", {0, 0, 1}}})), 2);
  CHECK(flat.apply_b({1, 0.5}) == plain.apply_b({1, 0.5}));
  CHECK_THROWS_WITH(MaterialPoint(make_law(with(stack, {{"stack_normal", {0, 3, 4}}})), 2),
                    CONTAINS("in the plane or along z"));
}

TEST_CASE("Flux across a stack has its hysteresis, and no eddy currents", "[sheets]") {
  const double s = GENERATE(1.0, 0.9);
  const Material stack = in_sheets(steel(), {{"excess", 1}, {"stacking_factor", s}});
  MaterialPoint across(make_law(with(stack, {{"stack_normal", {0, 1}}})), 2),
      along = across, solid(make_law(steel()), 2), unturned(make_law(stack), 2);
  CHECK(across.apply_b({0, 1.2}, 1e-3)[1] ==
        Approx(s * solid.apply_b({0, 1.2})[1] + (1 - s) * 1.2 / mu0).epsilon(1e-9));
  CHECK(across.loss() == Approx(s * solid.loss()).epsilon(1e-9));
  CHECK(apart(along.apply_b({1.2}, 1e-3), unturned.apply_b({1.2}, 1e-3)) < 1e-6);
  CHECK(along.loss("eddy") == Approx(unturned.loss("eddy")));
}

TEST_CASE("Sheets fill their channels at every point of a batch", "[sheets]") {
  const auto law = make_law(in_sheets(steel(), {{"excess", 1}, {"stacking_factor", 0.9}}));
  constexpr std::size_t n_points = 77; // several runs of the solve
  benchmarks::Points points(*law, 2, n_points);
  points.time_step = 1e-3;
  for (std::size_t i = 0; i < points.field.size(); ++i)
    points.field[i] = std::sin(static_cast<double>(i));
  std::vector<double> channels(3 * n_points);
  Batch batch = points.batch();
  batch.loss_channels = {channels.data(), n_points};
  law->h_from_b(batch);
  for (std::size_t i = 0; i < n_points; ++i) {
    MaterialPoint alone(law, 2);
    alone.apply_b({points.field[i], points.field[n_points + i]}, 1e-3);
    for (std::size_t channel = 0; channel < 3; ++channel)
      CHECK(batch.loss_channels(channel, i) == Approx(alone.loss(law->loss_names()[channel])));
  }
}

TEST_CASE("Keys of sheets that make no sense are refused, and slips are doubted", "[sheets]") {
  const auto build = [](const Parameters &keys) { return make_law(with(steel(), keys)); };
  CHECK_THROWS_WITH(build({{"thickness", thickness}}), CONTAINS("need `resistivity` too"));
  CHECK_THROWS_WITH(build({{"resistivity", resistivity}}), CONTAINS("need `thickness` too"));
  for (const char *key : {"eddy_rise", "skin_mu_r", "skin_share"})
    CHECK_THROWS_WITH(build({{key, 1}, {"excess", 1}}),
                      CONTAINS(key) && CONTAINS("add `thickness`"));
  CHECK_THROWS_WITH(build({{"stack_normal", {0, 1}}}), CONTAINS("no stack"));

  const auto doubt = [](const Parameters &slip) {
    const Warnings warnings;
    make_law(in_sheets(steel(), slip));
    return warnings.text;
  };
  CHECK(doubt({{"density", 7600}}).empty());
  CHECK_THAT(doubt({{"thickness", 0.35}}), CONTAINS("\"0.35 mm\""));
  CHECK_THAT(doubt({{"resistivity", 55}}), CONTAINS("micro-ohm cm, write 5.5e-07"));
  CHECK_THAT(doubt({{"resistivity", 2e6}}), CONTAINS("conductivity in S/m, write 5e-07"));
  CHECK_THAT(doubt({{"density", 7.6}}), CONTAINS("write 7600"));
}

TEST_CASE("A stack with no remanence comes back to zero from deep saturation") {
  MaterialPoint point(make_law(with(jiles_atherton(236750, 543.32, 135.97, 1, 0.00072596),
                                    {{"axis", {-0.32447, -0.30556}},
                                     {"stacking_factor", 0.75735},
                                     {"stack_normal", {-0.13234, 0.94097}}})),
                      2);
  point.apply_h({4470000, 8945000});
  const Field B = point.apply_h({0, 0});
  CHECK(std::hypot(B[0], B[1]) < 1e-12);
}
