// Sheets in a solve: the kinds of loss, their power and their map.

#include "material/io/material_file.h"
#include "tests/app/fixture.h"
#include "tests/support/materials.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace {

struct LossBench : Workbench {
  Path planar = source("benchmarks/adaptive/planar.toml");
  Path solid = source("benchmarks/adaptive/solid.toml");

  static constexpr double thickness = 0.35e-3, resistivity = 5e-7, density = 7650, share = 0.95;
  static constexpr double frequency = 50, peak_B = 1.2;
  /// In W/kg.
  static constexpr double classical = remanence::pi * remanence::pi * thickness * thickness *
                                      frequency * frequency * peak_B * peak_B /
                                      (6 * resistivity * density);

  /// Makes a stack of the case's steel.
  static Words sheets(const Words &more) {
    Words settings = {"time={end=0.04, steps=80, period=0.02}",
                      "mesh.parameters.size=20",
                      fmt::format("materials.steel.thickness={}", thickness),
                      fmt::format("materials.steel.resistivity={}", resistivity),
                      fmt::format("materials.steel.density={}", density),
                      fmt::format("materials.steel.stacking_factor={}", share)};
    settings.insert(settings.end(), more.begin(), more.end());
    return settings;
  }

  /// The whole box is of one steel, in a uniform field.
  static Words block(const std::string &steel, const std::string &field, const Words &more = {}) {
    Words settings = sheets({"coils={}", "regions={core='steel', air='steel', coil='steel'}",
                             "boundaries.others={B=" + field + "}"});
    settings.insert(settings.begin(), "materials.steel=" + steel);
    settings.insert(settings.end(), more.begin(), more.end());
    return settings;
  }

  static std::string sine(const double amplitude) {
    return fmt::format("'{} * sin(2 * pi * {} * t)'", amplitude, frequency);
  }

  /// The end of the loss map's scale with its caption, or nothing if there is no map.
  static std::string map_in(const Path &folder) {
    const std::string report = read_text(folder / "report.html"), mark = "<span>loss</span><span>";
    const std::size_t start = report.find(mark);
    return start == std::string::npos
               ? ""
               : report.substr(start + mark.size(),
                               report.find("</figcaption>", start) - start - mark.size());
  }

  void resume(const Words &settings) const {
    Words words = {program("remanence"), "solve", planar, "--output", out, "--resume"};
    for (const std::string &setting : settings)
      words.insert(words.end(), {"--set", setting});
    const Outcome outcome = run(words);
    CAPTURE(outcome.errors);
    REQUIRE(outcome.status == 0);
  }

  static nlohmann::json summary_in(const Path &folder) {
    return nlohmann::json::parse(read_text(folder / "summary.json"));
  }

  std::string warnings_of(const Words &settings) const {
    return solve(planar, out, settings).summary.at("warnings").dump();
  }

  const std::string linear = "{law='linear', mu_r=1000}";
  const std::string along_y = "[0, " + sine(share * peak_B) + "]";
};

} // namespace

TEST_CASE_METHOD(LossBench, "A block of sheets has the classical loss in every geometry",
                 "[loss]") {
  constexpr double width = 0.064, height = 0.056;
  const auto [case_file, variation, volume] = GENERATE_REF(table<Path, Words, double>({
      {planar, {"mesh.depth=0.3"}, width * height * 0.3},
      {planar, {"mesh.geometry=axisymmetric"}, remanence::pi * width * width * height},
      // The scalar potential applies H, the given B over mu0. Only at a low permeability is the
      // eddy field so small a part of it that B is known.
      {solid,
       {"regions={core='steel', air='steel'}", "materials.steel.mu_r=50",
        "boundaries.others={B=[0, " + sine(peak_B / 50) + ", 0]}"},
       width * height * 0.048},
  }));
  CAPTURE(variation);
  const Solution run = solve(case_file, out, block(linear, along_y, variation));
  double mass = 0, power = 0;
  for (const auto &[region, kilograms] : run.summary.at("mass_kg").items()) {
    mass += kilograms.get<double>();
    power += run.summary.at("loss_by_kind_W").at(region).at("eddy").get<double>();
    CHECK(run.summary.at("loss_W_per_kg").at(region) == Approx(classical).epsilon(0.003));
    CHECK(peak(run[region + ".hysteresis_loss_J"]) + peak(run[region + ".excess_loss_J"]) == 0);
  }
  CHECK(mass == Approx(volume * share * density));
  CHECK(power == Approx(classical * mass).epsilon(0.003));
  CHECK(std::stod(map_in(out)) == Approx(classical).epsilon(0.005));
  CHECK_THAT(map_in(out), CONTAINS("W/kg") && CONTAINS("from t = 0.02 to 0.04 s"));
  CHECK(run.summary.at("warnings").empty());
}

TEST_CASE_METHOD(LossBench, "A linear law with sheets has an exact tangent at each time step",
                 "[loss]") {
  // The rise to t = 0 has no eddy field, and in the steps that field is much the larger.
  const Solution run = solve(planar, out,
                             block(linear, "[0, 0]",
                                   {"regions={core='steel', air='air'}", "time={end=1e-5, steps=4}",
                                    "coils.c={turns=1, forward='coil', current='9 + 1e6 * t'}"}));
  CHECK(peak(run["newton_iterations"]) <= 4);
}

TEST_CASE_METHOD(LossBench, "What a coil puts in is the sum of the kinds of loss", "[loss]") {
  const std::string current = "coils.primary.current='4 * sin(100 * pi * t)'",
                    voltage = "coils.primary={turns=100, backward='coil', resistance=100, "
                              "voltage='700 * cos(100 * pi * t)'}";
  const auto [case_file, is_stop, variation] = GENERATE_REF(table<Path, bool, Words>({
      {planar, false, {voltage}},
      {planar, false, {current, "mesh.geometry=axisymmetric"}},
      {planar, true, {voltage, "mesh.geometry=axisymmetric"}},
      {solid, true, {current}},
  }));
  CAPTURE(variation);
  Words settings =
      sheets({"materials.steel.excess=4", "materials.steel.thickness=1e-3", "time.steps=200"});
  settings.insert(settings.end(), variation.begin(), variation.end());
  if (is_stop)
    settings.push_back(fmt::format(
        "regions.core={{material='{}', thickness=5e-4, resistivity=5e-7, excess=1}}",
        scratch.write("stop.toml", remanence::internal::to_toml(stop_steel())).string()));
  const Solution run = solve(case_file, out, settings);
  const std::vector<double> &i = run["primary.current_A"], &linkage = run["primary.linkage_Wb"];
  double work = 0, sum = 0;
  for (std::size_t n = 100; n < 200; ++n)
    work += (i[n] + i[n - 1]) / 2 * (linkage[n] - linkage[n - 1]);
  for (const std::string kind : {"hysteresis", "eddy", "excess"}) {
    const std::vector<double> &loss = run["core." + kind + "_loss_J"];
    CHECK(loss[199] - loss[99] > 0.02 * work);
    sum += loss[199] - loss[99];
  }
  CHECK(sum == Approx(work).epsilon(0.01));
  CHECK(sum == Approx(0.02 * run.summary.at("loss_W").at("core").get<double>()));
}

TEST_CASE_METHOD(LossBench,
                 "Kinds, power and map survive a resume on other ranks as the mesh adapts",
                 "[loss]") {
  Words settings = sheets({"materials.steel.excess=1", "checkpoint.every=100",
                           "coils.primary={turns=100, backward='coil', resistance=0}",
                           "coils.primary.voltage='600 * cos(100 * pi * t)'",
                           "adapt={every=4, max_level=1, tolerance=0.15}", "output.fields_every=0",
                           "time={end=0.045, steps=45, period=0.02}"});
  const Solution unbroken = solve(planar, scratch / "unbroken", settings);
  settings.emplace_back("time={end=0.03, steps=30, period=0.02}");
  solve(planar, out, settings, 2);
  settings.pop_back();
  resume(settings);
  const Table resumed = read_csv(out / "history.csv");
  for (const std::string kind : {"", "hysteresis_", "eddy_", "excess_"})
    CHECK(worst_error(resumed.at("core." + kind + "loss_J"), unbroken["core." + kind + "loss_J"]) <
          1e-6);
  CHECK(summary_in(out).at("loss_W_per_kg").at("core") ==
        Approx(unbroken.summary.at("loss_W_per_kg").at("core").get<double>()));
  CHECK_THAT(map_in(out), CONTAINS("W/kg") && Catch::Equals(map_in(scratch / "unbroken")));
}

TEST_CASE_METHOD(LossBench, "The map has the unit that the case allows", "[loss]") {
  Words settings = {"mesh.parameters.size=20", "checkpoint.every=100", "output.fields_every=100",
                    "time={end=1.5, steps=12}"};
  solve(planar, out, settings);
  CHECK_THAT(map_in(out), CONTAINS("J/m³"));
  // The start of this period was not marked.
  settings.back() = "time={end=2, steps=16, period=1}";
  resume(settings);
  CHECK_THAT(map_in(out), CONTAINS("J/m³"));
  settings.back() = "time={end=3, steps=24, period=1}";
  resume(settings);
  CHECK_THAT(map_in(out), CONTAINS("W/m³") && CONTAINS("from t = 2 to 3 s"));
  CHECK_THAT(read_text(out / "fields/step-000024.pvtu"),
             CONTAINS("loss_power_density") && !CONTAINS("hysteresis_loss_density"));
}

TEST_CASE_METHOD(LossBench, "No eddy currents flow before t = 0, or in a steady field", "[loss]") {
  const Solution run = solve(
      planar, out,
      sheets({"time={end=1e-3, steps=2}", "coils.primary.current=3", "output.fields_every=2",
              "regions.core={material='steel', magnetised=[0, 1]}", "materials.steel.excess=1"}));
  CHECK(run["core.eddy_loss_J"][1] + run["core.excess_loss_J"][1] < 1e-9 * run["core.loss_J"][1]);
  CHECK(run.summary.at("warnings").empty());
  CHECK_THAT(read_text(out / "fields/step-000002.0.vtu"), CONTAINS("excess_loss_density"));
  check_refusal(planar,
                block(linear, along_y, {"regions.core={material='steel', magnetised=[0, 1]}"}),
                {"no memory"});
}

TEST_CASE_METHOD(LossBench, "An unsettled period and long steps are warned of", "[loss]") {
  const std::string rotating = "['cos(100 * pi * t)', 'sin(100 * pi * t)']";
  CHECK_THAT(warnings_of(block(linear, rotating, {"time={end=0.03, steps=12, period=0.02}"})),
             CONTAINS("first period") && CONTAINS("too long for the eddy"));
  CHECK_THAT(warnings_of(block(linear, rotating, {"time={end=0.001, steps=2, period=0.02}"})),
             CONTAINS("ends before its first time.period"));
  CHECK_THAT(warnings_of(block(linear, along_y, {"time={end=0.04, steps=16}"})),
             CONTAINS("too long for the eddy"));
  CHECK_THAT(warnings_of(block(linear, "[0, '(1 + 5 * t) * cos(100 * pi * t)']")),
             CONTAINS("has not settled"));
  // A period need not be a whole number of steps.
  CHECK(warnings_of(block(linear, along_y, {"time={end=0.05, steps=57, period=0.02}"})) == "[]");
}

TEST_CASE_METHOD(LossBench, "A run warns once when it goes well beyond a material's data",
                 "[loss]") {
  const std::string curve = "{law='curve', table=[[100, 0.5], [300, 1]]}";
  Words settings =
      block(curve, along_y,
            {"checkpoint.every=100", "output.fields_every=0", "time={end=0.01, steps=20}"});
  solve(planar, out, settings, 2);
  settings.back() = "time={end=0.02, steps=40}";
  resume(settings);
  const nlohmann::json warnings = summary_in(out).at("warnings");
  REQUIRE(warnings.size() == 1);
  // 1.2 sin(2 pi 8 / 40) is the first above 1.1 T.
  CHECK_THAT(warnings[0], CONTAINS("t = 0.004 s, 100 % of '") && CONTAINS("1.14 T") &&
                              CONTAINS("ends at 1 T; extend"));

  const auto fitted = [&](const std::string &keys) {
    return warnings_of(
        block("{law='linear', mu_r=1000, " + keys + "}", along_y, {"time={end=0.01, steps=20}"}));
  };
  CHECK(fitted("fitted_b=1.1, fitted_frequency=28") == "[]");
  // This B is within a tenth of the stack's mean, but not of the steel's own.
  CHECK_THAT(fitted("fitted_b=1.06, fitted_frequency=26"),
             CONTAINS("data end at 1.06 T") && CONTAINS("data end at 26 Hz"));
}

TEST_CASE_METHOD(LossBench, "A corner that goes beyond a material's data is no reason to warn",
                 "[loss]") {
  const Solution run =
      solve(planar, out,
            {"materials.steel={law='linear', mu_r=1000, fitted_b=1.5}", "mesh.parameters.size=1",
             "coils.primary.current=7", "time.steps=1", "probes.corner=['15.9 mm', '24.1 mm']"});
  CHECK(std::hypot(run["corner.Bx_T"][0], run["corner.By_T"][0]) > 1.5 * 1.5);
  CHECK(run.summary.at("warnings").empty());
  CHECK(map_in(out).empty()); // nothing is lost
}

TEST_CASE_METHOD(LossBench, "A loop warns beyond a material's data too", "[loss]") {
  const auto errors_at = [](const char *B, const char *hertz) {
    return run({program("remanence"), "loop", "team32", "--set", "fitted_b=1.2", "--set",
                "fitted_frequency=50", "--peak-b", B, "--frequency", hertz})
        .errors;
  };
  CHECK(errors_at("1.3", "90").empty());
  CHECK_THAT(errors_at("1.5", "90"), CONTAINS("B reaches 1.5 T") && CONTAINS("as at 112.5 Hz"));
}
