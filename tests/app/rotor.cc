#include "tests/app/machine_bench.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <complex>
#include <regex>

using remanence::mu0, remanence::pi;

TEST_CASE_METHOD(MachineBench, "A magnet turns in a uniform field, on each kind of mesh",
                 "[rotor]") {
  const Words in_field = {"mesh.order=2",
                          "materials.iron.mu_r=1",
                          "boundaries.outer={ open = true, B = [0.2, 0] }",
                          "rotor.angle='0.3 + 5 * t'",
                          "time.steps=4",
                          "probes.inside=['2 mm', '3 mm']",
                          "lines.spoke={ from = ['4 mm', 0], to = ['18 mm', 0], points = 2 }",
                          "forces.all=['hub', 'ring', 'rotor_air']",
                          "forces.metal=['hub', 'ring']"};
  const double moment = pi * 1e-4 / mu0;
  const Words on_magnet = {"rotor.regions=['hub', 'ring']"};
  for (const Words &kind :
       {Words{}, two_circles, band, on_magnet,
        joined(band, {"mesh.parameters.quadrilaterals=1", "mesh.parameters.size=2"}),
        joined(two_circles, {"solver.linear=iterative"})}) {
    CAPTURE(kind);
    const Solution run = solve(magnet, out, joined(in_field, kind), kind == band ? 3 : 1);
    for (std::size_t row = 0; row < 4; ++row) {
      const double angle = 0.3 + 5 * run["t_s"][row];
      CHECK(run["rotor.angle_rad"][row] == Approx(angle));
      for (const char *column : {"rotor.torque_Nm", "all.Tz_Nm", "metal.Tz_Nm"})
        CHECK(run[column][row] / (0.2 * moment) == Approx(-std::sin(angle)).margin(1e-3));
      CHECK(run["all.Fx_N"][row] * 0.01 / moment == Approx(0).margin(1e-3));
      // A probe turns with the rotor, and so do its axes.
      CHECK(run["inside.Bx_T"][row] == Approx(0.5 + 0.2 * std::cos(angle)).margin(1e-3));
      CHECK(run["inside.By_T"][row] == Approx(-0.2 * std::sin(angle)).margin(1e-3));
    }
    const std::string text = read_text(out / "lines.csv");
    const Table line =
        read_csv(scratch.write("line.csv", std::regex_replace(text, std::regex("spoke"), "0")));
    CHECK(line.at("y_m")[0] == Approx(0.004 * std::sin(5.3)));
    CHECK(line.at("By_T")[0] == Approx(0.5 * std::sin(5.3)).margin(1e-3));
    CHECK(line.at("y_m")[1] == 0);
  }
}

TEST_CASE_METHOD(MachineBench, "An outer rotor takes its coil and its bodies along", "[rotor]") {
  // The coil's two sides lie opposite, so the hub's two poles push it, and the ring's four turn it.
  const std::string four_poles = "['cos(3 * atan2(y, x))', 'sin(3 * atan2(y, x))']";
  const Words common =
      joined(two_circles, {"materials.iron.mu_r=1", "time.steps=3", "forces.side='go'",
                           "regions.ring={ material = 'magnet', remanence = " + four_poles + " }",
                           "coils.loop={ turns = 10, forward = 'go', current = 5 }"});
  const Solution inner = solve(magnet, out, joined(common, {"rotor.angle='-2 * t'"}));
  const Solution outer =
      solve(magnet, out,
            joined(common, {"rotor.angle='2 * t'",
                            "rotor.regions=['stator_air', 'stator', 'go', 'return']"}),
            2);
  check_alike(outer, inner, {"loop.linkage_Wb", "side.Tz_Nm"}, 1e-6);
  for (std::size_t row = 0; row < 3; ++row) {
    CHECK(outer["rotor.torque_Nm"][row] == Approx(-inner["rotor.torque_Nm"][row]).epsilon(1e-3));
    const std::complex force = std::complex(inner["side.Fx_N"][row], inner["side.Fy_N"][row]) *
                               std::polar(1.0, 2 * inner["t_s"][row]);
    CHECK(outer["side.Fx_N"][row] == Approx(force.real()));
    CHECK(outer["side.Fy_N"][row] == Approx(force.imag()));
  }
}

TEST_CASE_METHOD(MachineBench, "A rotor at rest changes nothing, and history starts at its angle",
                 "[rotor]") {
  const Path motor = source("benchmarks/machines/hysteresis.toml");
  const std::string text = read_text(motor);
  const Path plain = scratch.write(
      "plain.toml", std::regex_replace(text, std::regex(R"(\[rotor\][^]*t"\n\n\[b)"), "[b"));
  const Words settings = {"time={ end = 0.2, steps = 5 }",
                          "mesh.file='" + source("meshes/small_machine.geo").string() + "'"};
  const Solution without = solve(plain, out, settings);
  check_alike(solve(motor, out, joined(settings, {"rotor.angle=0"})), without,
              {"ring.loss_J", "energy_J"}, 1e-6);
  // Were it dragged through these ten turns as the field rises, it would lose several times more.
  check_alike(solve(motor, out, joined(settings, {"rotor.angle='3600 deg'"})), without,
              {"ring.loss_J"}, 1e-6);
}

TEST_CASE_METHOD(MachineBench, "A machine resumes on other ranks, and balances its power",
                 "[rotor]") {
  const Words settings = joined(band, {"mesh.order=1", "checkpoint.every=5"});
  const Solution unbroken = solve(pole, out, settings);
  CHECK(unbroken.summary.at("imbalance") < 0.01);
  CHECK(std::abs(unbroken["balance.mechanical_J"].back()) >
        0.1 * peak(unbroken["balance.source_J"]));
  solve(pole, out, joined(settings, {"time.end=0.0075", "time.steps=15"}), 3);
  const auto resume = [&](const Words &more) {
    Words command = {program("remanence"), "solve", pole, "--output", out, "--resume"};
    for (const std::string &setting : joined(joined(settings, {"output.fields_every=0"}), more))
      command.insert(command.end(), {"--set", setting});
    return run(command, 2);
  };
  check_refusal(resume({"rotor.angle='100 * t'"}), {"other loads", "rotor.angle"});
  REQUIRE(resume({}).status == 0);
  check_alike({read_csv(out / "history.csv"), {}, 0}, unbroken,
              {"rotor.torque_Nm", "phase.current_A", "stator.loss_J", "balance.mechanical_J"},
              1e-6);
}

TEST_CASE_METHOD(MachineBench, "An angle that wraps round, or is in degrees, warns", "[rotor]") {
  const auto warns = [&](const std::string &angle) {
    const Outcome outcome = run({program("remanence"), "solve", magnet, "--dry-run", "--set",
                                 "rotor.angle='" + angle + "'"});
    REQUIRE(outcome.status == 0);
    return outcome.errors.find("dragged through") != std::string::npos;
  };
  CHECK(warns("360 * t"));
  CHECK(warns("2 * t - floor(2 * t)"));
  CHECK_FALSE(warns("3 * sin(20 * t)"));
}

TEST_CASE_METHOD(MachineBench, "Cells that are wider than the air gap warn", "[rotor]") {
  for (const int size : {1, 3}) {
    const Solution run =
        solve(magnet, out, {"time.steps=3", fmt::format("mesh.parameters.size={}", size)});
    CHECK((run.summary.at("warnings").dump().find("gap only 0.002 m") != std::string::npos) ==
          (size == 3));
  }
}

TEST_CASE_METHOD(MachineBench, "A rotor that cannot turn is refused, with a point", "[rotor]") {
  check_refusal(magnet, {"rotor.regions=['hub']"}, {"not in air", "'hub'", "'ring'", ") m"});
  check_refusal(magnet, {"rotor.regions=['hub', 'ring', 'rotor_air', 'go']"},
                {"no circle about the origin", "'go'", "0.015 m"}, 2);
  check_refusal(magnet, {"rotor.regions=['ring', 'rotor_air']"}, {"no circle", "'hub'"});
  check_refusal(magnet, {"rotor.regions=['hubb']"}, {"rotor.regions", "hubb"});
  check_refusal(magnet, {"rotor.regions=[]"}, {"list the regions"});
  check_refusal(magnet, {"adapt={}"}, {"rotor", "[adapt]"});
  check_refusal(magnet, {"mesh.geometry=axisymmetric"}, {"rotor", "planar"});
  check_refusal(magnet, {"mesh.parameters.quadrants=2"}, {"leaves the circle", "periodic"});
  check_refusal(
      magnet,
      {"rotor.regions=['stator_air', 'stator', 'go', 'return']", "boundaries.outer={ B = [1, 0] }"},
      {"boundaries.outer", "would turn too"});
  const std::string square = R"(SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 3;
    Rectangle(1) = {-4, -4, 0, 8, 8}; Disk(2) = {0, 0, 0, 9}; BooleanFragments{Surface{1, 2}; Delete;}{}
    Physical Surface("a") = {1}; Physical Surface("b") = {2};)";
  scratch.write("square.geo", square);
  check_refusal(scratch.write("square.toml", "mesh.file = 'square.geo'\n"
                                             "regions = { a = 'air', b = 'air' }\n"
                                             "rotor = { regions = 'a', angle = 1 }\n"),
                {}, {"no circle", "5.65685 m"});
}
