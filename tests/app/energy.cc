#include "tests/app/fixture.h"

#include <remanence/constants.h>

#include <cmath>

namespace {

struct EnergyBench : Workbench {
  Path core = source("benchmarks/energy/core.toml");
};

} // namespace

TEST_CASE_METHOD(EnergyBench, "The balance shows steps that are too long", "[result]") {
  const Solution run = solve(core, out, {"time={end=0.02, steps=8}"}, 2);
  double worst = 0;
  for (std::size_t n = 0; n < 8; ++n)
    worst = std::max(worst, std::abs(run["balance.source_J"][n] - run["balance.copper_J"][n] -
                                     run["balance.eddy_J"][n] - run["balance.hysteresis_J"][n] -
                                     run["balance.stored_J"][n]));
  CHECK(worst > 0.02 * peak(run["balance.source_J"]));
  CHECK(run.summary.at("imbalance") == Approx(worst / peak(run["balance.source_J"])));
  CHECK_THAT(read_text(out / "report.html"), CONTAINS("<h2>Energy</h2>"));
  CHECK_THAT(try_solve(core, out, {"time={end=0.02, steps=8}"}).errors,
             CONTAINS("the power balance is off"));
}

TEST_CASE_METHOD(EnergyBench, "A magnet's energy counts from its remanence", "[result]") {
  // In a shell that flux cannot cross, at three radii, a cylinder's demagnetising factor is 5 / 9.
  const double H = 5.0 / 9 / remanence::mu0, volume = remanence::pi / 4;
  const Solution run = solve(ball, out,
                             {"mesh.order=2", "boundaries.outer='flux-parallel'",
                              "materials.iron={law='linear', mu_r=1, remanence=[0, 1]}"});
  CHECK(run["energy_J"][0] == Approx(H * volume / 2).epsilon(1e-3));
  CHECK(run["coenergy_J"][0] == Approx(-H * volume / 2).epsilon(1e-3));
}

TEST_CASE_METHOD(EnergyBench, "The energy beyond an open boundary counts", "[result]") {
  const bool is_solid = GENERATE(false, true);
  CAPTURE(is_solid);
  Words settings = {"mesh.order=2", "materials.iron={law='linear', mu_r=1, remanence=[0, 1]}",
                    "mesh.geometry='axisymmetric'", "boundaries.outer='open'"};
  if (is_solid)
    settings = {
        "mesh={file='" + source("meshes/shell.geo").string() +
            "', geometry='3d', order=2, parameters={solid=1, cuts=3, size=0.4}}",
        "materials.iron={law='linear', mu_r=1, remanence=[0, 1, 0]}",
        "regions={core='iron', shell='iron', air='air'}",
        "boundaries={outer='open', x0='flux-parallel', y0='flux-normal', z0='flux-parallel'}"};
  const double volume = 4 * remanence::pi / 3 / (is_solid ? 8 : 2);
  CHECK(solve(ball, out, settings)["energy_J"][0] ==
        Approx(volume / (6 * remanence::mu0)).epsilon(5e-3));
  // Everything is linear, so the steps have no error.
  settings.insert(settings.end(), {"materials.iron.mu_r=5", "time={end=1, steps=2}",
                                   std::string("boundaries.outer={open=true, B=[0, '1 + t'") +
                                       (is_solid ? ", 0]}" : "]}")});
  CHECK(solve(ball, out, settings, 2).summary.at("imbalance") < 1e-6);
}

TEST_CASE_METHOD(EnergyBench, "Linear coils' linkages are their inductances times the currents",
                 "[result]") {
  const Words settings = {
      "output.inductances=true", "time={end=0.002, steps=2}",
      "materials.steel={law='linear', mu_r=20}",
      "regions={limb='steel', bracket='steel', foot='steel', gap='air', air='air'}",
      "coils.load={turns=30, forward='secondary', current=-2}"};
  const Solution run = solve(core, out, settings, 2);
  const double i = run["primary.current_A"][1];
  CHECK(run["primary.linkage_Wb"][1] == Approx(i * run["primary.incremental_inductance_H"][1] -
                                               2 * run["primary.load.mutual_inductance_H"][1]));
  CHECK(run["load.linkage_Wb"][1] == Approx(i * run["load.primary.mutual_inductance_H"][1] -
                                            2 * run["load.incremental_inductance_H"][1]));
  check_refusal(core, {"output.inductances=true"}, {"output.inductances", "eddy currents"});
  check_refusal(ring, {"output.inductances=true", "boundaries.outer='flux-normal'"},
                {"coils.wire", "endless inductance"});
}
