// Axes, remanences and magnetising fields that change from point to point. The benchmark
// `open-space` has the Halbach shells and the ring of oriented steel.

#include "tests/app/shell_bench.h"

#include <remanence/constants.h>
#include <remanence/material.h>
#include <remanence/material_point.h>

namespace {

Words magnet_with(const std::string &keys, const Words &others = {}) {
  return joined(others, {"materials.magnet={law='linear', mu_r=1, remanence=1.2}",
                         "regions.shell={material='magnet', " + keys + "}"});
}

} // namespace

TEST_CASE_METHOD(ShellBench, "A radial remanence of six poles has its exact field outside",
                 "[texture]") {
  const Solution run =
      solve(shell, out,
            magnet_with("axis='radial', remanence='cos(3 * atan2(y, x))'",
                        {"sections.pole={from=[1.0392305, 0.6], to=[1.0392305, -0.6]}",
                         "mesh.parameters.size=0.075"}));
  const double B_at_surface = 3.0 / 8 * (1 - std::pow(0.5, 4));
  CHECK(run["pole.flux_Wb"][0] == Approx(2 * B_at_surface / 3 / std::pow(1.2, 3)).epsilon(1e-3));
  CHECK(run["newton_iterations"][0] <= 2); // so the open boundary's tangent is exact
}

TEST_CASE_METHOD(ShellBench, "A radial ring has no B, and a tangential one no H", "[texture]") {
  const Words probe = {"probes.p=[0.45, 0.6]", "mesh.parameters.size=0.12"};
  const Solution radial = solve(shell, out, magnet_with("axis='radial'", probe));
  CHECK(radial["p.By_T"][0] == Approx(0).margin(2e-3));
  CHECK(remanence::mu0 * radial["p.Hy_A_per_m"][0] == Approx(-1.2 * 0.8).epsilon(2e-3));
  const Solution round = solve(shell, out, magnet_with("remanence='-tangential'", probe));
  CHECK(round["p.Bx_T"][0] == Approx(1.2 * 0.8).epsilon(2e-3));
  CHECK(remanence::mu0 * round["p.Hx_A_per_m"][0] == Approx(0).margin(2e-3));
}

TEST_CASE_METHOD(ShellBench, "A ring that is magnetised round itself keeps its whole remanence",
                 "[texture]") {
  remanence::MaterialPoint point(remanence::load("permalloy"));
  point.apply_h({1e7, 0, 0});
  const double remanent = point.apply_h({})[0];
  const Solution run =
      solve(ring, out,
            {"mesh.order=2", "time={end=1, steps=1}", "coils.wire.current=0",
             "regions.ring={material='permalloy', magnetised='tangential'}",
             "probes.p=[0.012, 0.005]", "sections.s={from=[0.01, 0], to=[0.02, 0]}"});
  CHECK(run["s.flux_Wb"][0] == Approx(0.01 * remanent).epsilon(2e-3));
  CHECK(run["p.By_T"][0] == Approx(remanent * 12 / 13).epsilon(2e-3));
}

TEST_CASE_METHOD(ShellBench, "Axes that vary go through adaptation and a checkpoint in open space",
                 "[texture]") {
  const auto settings_with = [](const std::string &change) {
    return Words{"mesh.parameters={n=2, quadrilaterals=1}",
                 "mesh.order=2",
                 "boundaries.outer='open'",
                 "checkpoint.every=4",
                 "adapt={every=3, tolerance=1e-3, max_level=1}",
                 "probes.p=[0.012, 0.005]",
                 "materials.steel.a=[560, 2000]",
                 "materials.steel.axis='tangential'",
                 change};
  };
  const Solution whole = solve(ring, scratch / "whole", settings_with("time={end=0.4, steps=8}"));
  solve(ring, out, settings_with("time={end=0.2, steps=4}"), 2);
  check_refusal(resume(ring, settings_with("materials.steel.axis='radial'")),
                {"another case", "varying"});
  REQUIRE(resume(ring, settings_with("time={end=0.4, steps=8}")).status == 0);
  const Table resumed = read_csv(out / "history.csv");
  for (const char *column : {"ring.loss_J", "wire.linkage_Wb", "p.By_T"})
    CHECK(resumed.at(column).back() == Approx(whole[column].back()).epsilon(1e-6));
}

TEST_CASE_METHOD(ShellBench, "A direction that cannot hold is refused", "[texture]") {
  check_refusal(shell, magnet_with("axis='radail'"), {"regions.shell.axis", "\"radial\""});
  check_refusal(shell, magnet_with("axis=['sqrt(x)', 1]"), {"no finite value at ("}, 2);
  check_refusal(shell, magnet_with("axis=['x > 0.5', 0]"), {"the axis is zero at ("});
  check_refusal(shell, magnet_with("axis='tangential'", shell_mesh("axisymmetric", 2)),
                {"axisymmetric"});
  check_refusal(shell, {"regions.shell={material='air', remanence='radial'}"}, {"gives no size"});
  check_refusal(ring, {"regions.ring={material='steel', remanence='radial'}"},
                {"only a linear law"});
}
