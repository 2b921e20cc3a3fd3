// Axes, remanences and magnetising fields that change from point to point.

#include "tests/app/shell_bench.h"

#include <remanence/constants.h>
#include <remanence/material.h>
#include <remanence/material_point.h>

namespace {

struct TextureBench : ShellBench {
  static Words magnet(const std::string &keys) {
    return {"materials.magnet={law='linear', mu_r=1, remanence=1.2}",
            "regions.shell={material='magnet', " + keys + "}"};
  }
};

} // namespace

TEST_CASE_METHOD(TextureBench, "A Halbach cylinder and sphere have their exact fields",
                 "[texture]") {
  const double in_cylinder = 1.2 * std::log(2.0);
  for (const auto &[geometry, cuts, axis, B] :
       {std::tuple("planar", 2, "['2 * x * y', 'y^2 - x^2']", in_cylinder),
        std::tuple("axisymmetric", 2, "['2 * x * y', 'y^2 - x^2']", 4 * in_cylinder / 3),
        std::tuple("3d", 3, "['2 * x * y', 'y^2 - x^2 - z^2', '2 * z * y']",
                   4 * in_cylinder / 3)}) {
    CAPTURE(geometry);
    const Words settings = shell_mesh(geometry, cuts) + magnet(fmt::format("axis={}", axis)) +
                           Words{"mesh.parameters.size=0.17"};
    CHECK(solve(shell, out, settings, cuts - 1)["core.By_T"][0] == Approx(B).epsilon(2e-3));
  }
}

TEST_CASE_METHOD(TextureBench, "A radial remanence of six poles has its exact field outside",
                 "[texture]") {
  const Solution run =
      solve(shell, out,
            shell_mesh("planar", 0) + magnet("axis='radial', remanence='cos(3 * atan2(y, x))'") +
                Words{"sections.pole={from=[1.0392305, -0.6], to=[1.0392305, 0.6]}",
                      "mesh.parameters.size=0.075"});
  const double B_at_surface = 3.0 / 8 * (1 - std::pow(0.5, 4));
  // The flux counts towards the left, and so inwards.
  CHECK(-run["pole.flux_Wb"][0] == Approx(2 * B_at_surface / 3 / std::pow(1.2, 3)).epsilon(1e-3));
}

TEST_CASE_METHOD(TextureBench, "A radial ring has no B, and a tangential one no H", "[texture]") {
  const Words settings =
      shell_mesh("planar", 0) + Words{"probes.p=[0.45, 0.6]", "mesh.parameters.size=0.12"};
  for (const char *key : {"axis", "remanence"}) {
    CAPTURE(key);
    const Solution radial = solve(shell, out, settings + magnet(fmt::format("{}='radial'", key)));
    CHECK(radial["p.By_T"][0] == Approx(0).margin(2e-3));
    CHECK(remanence::mu0 * radial["p.Hy_A_per_m"][0] == Approx(-1.2 * 0.8).epsilon(2e-3));
    const Solution round =
        solve(shell, out, settings + magnet(fmt::format("{}='-tangential'", key)));
    CHECK(round["p.Bx_T"][0] == Approx(1.2 * 0.8).epsilon(2e-3));
    CHECK(remanence::mu0 * round["p.Hx_A_per_m"][0] == Approx(0).margin(2e-3));
  }
}

TEST_CASE_METHOD(TextureBench, "A ring of oriented steel follows its law along the flux",
                 "[texture]") {
  const Words common = {"mesh.order=2", "time.steps=25"};
  const Solution isotropic = solve(ring, out, common);
  for (const char *keys : {"axis='tangential', a=[560, 2000], k=[1200, 3000]",
                           "axis='radial', a=[2000, 560], k=[3000, 1200]"}) {
    CAPTURE(keys);
    const Solution run = solve(
        ring, out, common + Words{fmt::format("regions.ring={{material='steel', {}}}", keys)});
    CHECK(run["ring.loss_J"].back() == Approx(isotropic["ring.loss_J"].back()).epsilon(1e-3));
    CHECK(run["wire.linkage_Wb"].back() ==
          Approx(isotropic["wire.linkage_Wb"].back()).epsilon(1e-3));
  }
}

TEST_CASE_METHOD(TextureBench, "A ring that is magnetised round itself keeps its whole remanence",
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

TEST_CASE_METHOD(TextureBench,
                 "Axes that vary go through adaptation and a checkpoint in open space",
                 "[texture]") {
  const Words settings = {"mesh.parameters={n=2, quadrilaterals=1}",
                          "mesh.order=2",
                          "boundaries.outer='open'",
                          "checkpoint.every=4",
                          "adapt={every=3, tolerance=1e-3, max_level=1}",
                          "probes.p=[0.012, 0.005]",
                          "materials.steel.a=[560, 2000]",
                          "materials.steel.axis='tangential'"};
  const Solution whole =
      solve(ring, scratch / "whole", settings + Words{"time={end=0.4, steps=8}"});
  solve(ring, out, settings + Words{"time={end=0.2, steps=4}"}, 2);
  const auto resume = [&](const Words &changes) {
    Words command = {program("remanence"), "solve", ring, "--output", out, "--resume"};
    for (const std::string &setting : settings + changes)
      command.insert(command.end(), {"--set", setting});
    return run(command);
  };
  check_refusal(resume({"materials.steel.axis='radial'"}), {"another case", "varying"});
  REQUIRE(resume({"time={end=0.4, steps=8}"}).status == 0);
  const Table resumed = read_csv(out / "history.csv");
  for (const char *column : {"ring.loss_J", "wire.linkage_Wb", "p.By_T"})
    CHECK(resumed.at(column).back() == Approx(whole[column].back()).epsilon(1e-6));
}

TEST_CASE_METHOD(TextureBench, "A direction that cannot hold is refused", "[texture]") {
  const Words quarter = shell_mesh("planar", 2);
  check_refusal(shell, quarter + magnet("axis='radail'"), {"regions.shell.axis", "\"radial\""});
  check_refusal(shell, quarter + magnet("axis=['x', 'y', 'z']"), {"2 dimensions"});
  check_refusal(shell, quarter + magnet("axis=['sqrt(x - 0.5)', 1]"), {"no finite value at ("}, 2);
  check_refusal(shell, quarter + magnet("axis=['x > 0.5', 0]"), {"the axis is zero at ("});
  check_refusal(shell, shell_mesh("axisymmetric", 2) + magnet("axis='tangential'"),
                {"axisymmetric"});
  check_refusal(shell, quarter + Words{"regions.shell={material='air', remanence='radial'}"},
                {"gives no size"});
  check_refusal(ring, {"regions.ring={material='steel', remanence='radial'}"},
                {"only a linear law"});
}
