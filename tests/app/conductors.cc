#include "tests/app/fixture.h"

#include <remanence/constants.h>

#include <fmt/format.h>

using remanence::mu0, remanence::pi;

namespace {

/// Five squares of 1 cm in a row, from x = 1 cm. The region "ends" is in two parts.
const std::string bars_script = R"(
For i In {0:5}
  Point(10 + i) = {1 + i, 0, 0}; Point(20 + i) = {1 + i, 1, 0}; Line(30 + i) = {10 + i, 20 + i};
EndFor
For i In {1:5}
  Line(10 + i) = {9 + i, 10 + i}; Line(20 + i) = {19 + i, 20 + i};
  Curve Loop(i) = {10 + i, 30 + i, -(20 + i), -(29 + i)}; Plane Surface(i) = {i};
EndFor
Transfinite Curve{:} = 5; Transfinite Surface{:}; Recombine Surface{:};
Physical Surface("ends") = {1, 5}; Physical Surface("second") = {2};
Physical Surface("middle") = {3}; Physical Surface("air") = {4};
Physical Curve("faces") = {30, 35}; Physical Curve("cuts") = {11:15, 21:25};
)";

/// So poor a conductor leaves the field of 1 T/s as it is.
const std::string bars_case = R"toml(
mesh = { file = "bars.geo", unit = "cm", order = 2 }
boundaries = { faces.B = [0, "t"], cuts = "flux-normal" }
time = { end = 1, steps = 4 }
[regions]
ends = { material = "air", conductivity = "1 kS/m" }
second = { material = "air", conductivity = 1000 }
middle = { material = "air" }
air = "air"
)toml";

struct Bars : Workbench {
  Path script = scratch.write("bars.geo", bars_script);
  Path bars = scratch.write("bars.toml", bars_case);
  Path slab = source("benchmarks/eddy_currents/slab.toml");
  Path wire = source("benchmarks/eddy_currents/wire.toml");

  /// The loss of a bar between two x, in cm from where its current is zero.
  static auto loss_between(const double from, const double to) {
    return Approx(1000 * 1e-8 * (std::pow(to, 3) - std::pow(from, 3)) / 3).epsilon(1e-4);
  }
  static std::string warnings_of(const Solution &run) { return run.summary.at("warnings").dump(); }
};

} // namespace

TEST_CASE_METHOD(Bars, "Each piece of metal carries no net current, unless it is shorted",
                 "[conductor]") {
  const Solution touching = solve(bars, out, {}, 2);
  CHECK(touching["second.eddy_loss_J"].back() == loss_between(0, 1));
  CHECK(touching["ends.eddy_loss_J"].back() / 5 * 4 == loss_between(-1, 0)); // the far one has 1/5
  const Solution apart = solve(bars, out, {"regions.second.insulated=true"});
  CHECK(apart["second.eddy_loss_J"].back() == loss_between(-0.5, 0.5));
  CHECK(apart["ends.loss_J"].back() / 2 == loss_between(-0.5, 0.5));
  const Solution shorted = solve(bars, out, {"regions.second.shorted=true"});
  CHECK(shorted["second.eddy_loss_J"].back() == loss_between(2, 3));
  CHECK(shorted.summary.at("loss_by_kind_J").at("second").at("eddy") == loss_between(2, 3));
  CHECK(warnings_of(shorted) == "[]");
}

TEST_CASE_METHOD(Bars, "A ring is closed round the axis, unless it is slit", "[conductor]") {
  // The integrals of sigma (U - pi r^2)^2 / (2 pi r), for r from 2 to 3 cm.
  const double closed = 1000 * 0.01 * pi / 8 * (81 - 16) * 1e-8,
               returned = 1000 * 0.01 * pi / 8 * std::pow(9 - 4, 2) * 1e-8 / std::log(1.5);
  Words settings = {"mesh.geometry=axisymmetric", "mesh.order=1"};
  CHECK(solve(bars, out, settings)["second.eddy_loss_J"].back() == Approx(closed).epsilon(1e-4));
  settings = {"mesh.geometry=axisymmetric", "regions.second.shorted=false"};
  CHECK(solve(bars, out, settings)["second.eddy_loss_J"].back() ==
        Approx(closed - returned).epsilon(1e-4));
}

TEST_CASE_METHOD(Bars, "Solid turns have the resistance of their metal", "[conductor]") {
  const std::string still = "boundaries.faces='flux-parallel'";
  const Solution ring = solve(bars, out,
                              {still, "mesh.geometry=axisymmetric",
                               "coils.c={turns=1, forward='second', voltage=2, resistance=1}"});
  const double resistance = 2 * pi / (1000 * 0.01 * std::log(1.5)), current = 2 / (1 + resistance);
  CHECK(ring["c.current_A"].back() == Approx(current).epsilon(1e-5));
  CHECK(ring["c.conductor_voltage_V"].back() == Approx(resistance * current).epsilon(1e-5));
  CHECK_THAT(
      warnings_of(solve(
          wire, out, {"coils.wire={turns=1, forward='wire', voltage=1}", "time={end=1, steps=1}"})),
      CONTAINS("rises from zero"));

  // Out through 10 ohms, and back through two such bars side by side.
  const Solution loop =
      solve(bars, out, {still, "coils.c={turns=1, forward='second', backward='ends', current=2}"});
  CHECK(loop["c.conductor_voltage_V"].back() == Approx(2 * 15));
  CHECK(loop["second.eddy_loss_J"].back() == Approx(4 * 10));
  CHECK(loop["ends.eddy_loss_J"].back() == Approx(4 * 5));
}

TEST_CASE_METHOD(Bars, "Inside flux-normal boundaries, shorted bars return each other's current",
                 "[conductor]") {
  const Solution run =
      solve(bars, out,
            {"boundaries.faces='flux-normal'", "regions.second='air'", "regions.ends.shorted=true",
             "coils.c={turns=1, forward='second', backward='air', current='t'}"});
  // The coil's flux passes between the two bars, of 10 ohms each.
  const double voltage = mu0 / 0.01 * 0.02;
  CHECK(run["ends.eddy_loss_J"].back() / (voltage * voltage) == Approx(1.0 / 20).epsilon(1e-4));
}

TEST_CASE_METHOD(Bars, "The force on a conductor is J x B, and leaves out its neighbours'",
                 "[conductor]") {
  const Solution run = solve(bars, out,
                             {"regions.second.shorted=true", "regions.ends.shorted=true",
                              "regions.middle={material='air', conductivity=1000, shorted=true}",
                              "forces.bar='second'"});
  // J = sigma x dB/dt, and B ends at 1 T.
  CHECK(run["bar.Fx_N"].back() == Approx(-1000 * 0.025 * 1e-4).epsilon(1e-3));
}

TEST_CASE_METHOD(Bars, "A field that jumps soaks into a plate without ringing", "[conductor]") {
  // With the mean B held, the slowest mode is cos(2 pi x / thickness).
  const double decay_time = 400 * mu0 * 5e6 * std::pow(0.01 / (2 * pi), 2);
  for (const double step : {0.02, 2.0}) {
    CAPTURE(step);
    const Solution run =
        solve(slab, out,
              {fmt::format("boundaries.faces.B=[0, 't > {} ? 1 : 0']", 2.5 * step * decay_time),
               fmt::format("time={{end={}, steps=200}}", 200 * step * decay_time),
               "probes.centre=[0.025, 0.0005]"});
    const std::vector<double> &B = run["centre.By_T"], &loss = run["plate.eddy_loss_J"];
    CHECK(peak(B) < 1.002);
    CHECK(std::is_sorted(loss.begin(), loss.end()));
    if (step < 1)
      CHECK((1 - B[199]) / (1 - B[149]) == Approx(std::exp(-1.0)).epsilon(1e-3));
  }
}

TEST_CASE_METHOD(Bars, "A step of voltage brings a wire's current up without overshoot",
                 "[conductor]") {
  // Steps of seven time constants, on which second order would overshoot by 3 %.
  const Solution run = solve(
      wire, out, {"coils.wire={turns=1, forward='wire', voltage=1}", "time={end=0.04, steps=15}"});
  const double direct = 5.8e7 * pi * 0.005 * 0.005 / 12;
  CHECK(run["wire.current_A"].back() == Approx(direct).epsilon(1e-5));
  CHECK(peak(run["wire.current_A"]) < 1.00001 * direct);
}

TEST_CASE_METHOD(Bars, "Cells and steps that are too coarse for a skin are warned of",
                 "[conductor]") {
  const std::string time = "time={end=0.04, steps=80, period=0.02}";
  const Solution fine = solve(slab, out, {time});
  CHECK(warnings_of(fine) == "[]");
  CHECK(fine.summary.at("skin_depth_m").at("plate") ==
        Approx(1 / std::sqrt(pi * 50 * 400 * mu0 * 5e6)).epsilon(0.05));
  CHECK_THAT(read_text(out / "report.html"), CONTAINS("W/m³"));
  CHECK_THAT(warnings_of(solve(slab, out, {time, "mesh.parameters={n=4, grading=1}"})),
             CONTAINS("the cells of 'plate' are coarser than its skin depth"));
  CHECK_THAT(warnings_of(solve(slab, out, {"time.steps=48"})), CONTAINS("with 16 steps a period"));
}

TEST_CASE_METHOD(Bars, "Conductors resume on other ranks, and follow a mesh that adapts",
                 "[conductor]") {
  Words settings = {("materials.steel={law='jiles-atherton', Ms=1.6e6, a=560, k=1200, c=0.1, "
                     "alpha=7e-4}"),
                    "regions.ends={material='steel', conductivity=1e7}",
                    "regions.middle={material='air', conductivity=5e7}",
                    "coils.c={turns=1, forward='middle', voltage='0.05 * sin(30 * t)'}",
                    "boundaries.faces.B=[0, '0.3 * sin(30 * t)']",
                    "forces.f='middle'",
                    "mesh.order=1",
                    "adapt={every=4, max_level=1}",
                    "checkpoint.every=100",
                    "solver.tolerance=1e-11",
                    "time={end=0.3, steps=30, period=0.1}"};
  const Solution whole = solve(bars, scratch / "whole", settings);

  Words command = {program("remanence"), "solve", bars, "--output", out, "--resume"};
  for (const std::string &setting : settings)
    command.insert(command.end(), {"--set", setting});
  settings.emplace_back("time={end=0.14, steps=14, period=0.1}");
  solve(bars, out, settings);
  const Outcome outcome = run(command, 2);
  CAPTURE(outcome.errors);
  REQUIRE(outcome.status == 0);
  const Table resumed = read_csv(out / "history.csv");
  for (const char *column : {"c.current_A", "c.conductor_voltage_V", "f.Fx_N", "ends.eddy_loss_J",
                             "ends.hysteresis_loss_J", "middle.loss_J"}) {
    CAPTURE(column);
    CHECK(worst_error(resumed.at(column), whole[column]) < 1e-6);
  }
  command.insert(command.end(), {"--set", "regions.second.conductivity=0"});
  check_refusal(run(command), {"another case", "regions.second.conductivity"});
}

TEST_CASE_METHOD(Bars, "Bad conductors are refused", "[conductor]") {
  check_refusal(source("benchmarks/adaptive/solid.toml"),
                {"mesh.parameters.size=20", "regions.core={material='steel', conductivity=1e6}"},
                {"regions.core.conductivity", "planar and axisymmetric"});
  check_refusal(bars, {"regions.ends.conductivity=-1"}, {"ends.conductivity", "out of range"});
  check_refusal(bars, {"regions.ends.conductivity='1 T'"}, {"wrong unit", "MS/m"});
  check_refusal(bars, {"regions.middle.shorted=true"}, {"middle.shorted", "does not conduct"});
  check_refusal(wire, {"coils.wire.turns=10"}, {"coils.wire.turns", "one solid turn"});
  check_refusal(wire, {"regions.wire.shorted=true"}, {"wire.shorted", "voltage = 0"});
  check_refusal(wire, {"coils.wire.forward=['wire', 'air']"}, {"all solid or all stranded"});
  check_refusal(wire, {"coils.b={turns=1, forward='wire', current=1}"}, {"already in the coil"});
  check_refusal(wire, {"mesh.geometry=axisymmetric"}, {"cannot reach the axis"});
  check_refusal(bars,
                {"boundaries.faces='flux-normal'", "regions.second.shorted=true",
                 "coils.c={turns=5, forward='air', voltage=1, resistance=1}"},
                {"shorted conductors", "flux-parallel"});
}
