#include "tests/app/fixture.h"

#include <remanence/constants.h>

#include <cmath>

using remanence::mu0;
using remanence::pi;

TEST_CASE_METHOD(Workbench, "Ranks agree, also when one owns no iron", "[solve]") {
  const Words settings = {"mesh.parameters={air_layers=60, quadrilaterals=1}", "mesh.order=2",
                          "time.steps=15", "probes.p=[0.015, 0]"};
  const Solution serial = solve(ring, out, settings);
  for (const unsigned int n_ranks : {2, 3}) {
    const Solution parallel = solve(ring, out, settings, n_ranks);
    const std::vector<int> iron = parallel.summary.at("hysteretic_cells_by_rank");
    CHECK(*std::min_element(iron.begin(), iron.end()) == 0);
    for (const char *column : {"wire.linkage_Wb", "p.By_T", "p.Hy_A_per_m", "ring.loss_J"})
      CHECK(worst_error(parallel[column], serial[column]) < 1e-6);
  }
}

TEST_CASE_METHOD(Workbench, "Multigrid agrees with the direct solver", "[solve]") {
  Words settings = {"mesh.parameters.n=24", "time.steps=6"};
  const Solution direct = solve(ring, out, settings);
  settings.emplace_back("solver.linear=iterative");
  const Solution iterative = solve(ring, out, settings, 2);
  CHECK(iterative.summary.at("linear_solver") == "GMRES with multigrid");
  CHECK(worst_error(iterative["wire.linkage_Wb"], direct["wire.linkage_Wb"]) < 1e-6);
}

TEST_CASE_METHOD(Workbench, "A coaxial line has its exact inductance, with a constant current",
                 "[solve]") {
  const Solution solution =
      solve(ring, out,
            {"regions.ring='air'", "mesh.order=2", "mesh.depth='50 cm'", "time.steps=1",
             "coils.wire.turns=3", "coils.wire.current='2 kA'"});
  const double tube = (16 * std::log(2.0) - 4 * 12 + (256 - 16) / 4.0) / (12 * 12); // radii 2 and 4
  CHECK(solution["wire.linkage_Wb"][0] ==
        Approx(12 * 9 * 2000 * 0.5 * mu0 / (2 * pi) * (std::log(6.0) + tube)).epsilon(1e-3));
}

TEST_CASE_METHOD(Workbench, "A long solenoid has its exact field and linkage", "[solve]") {
  const std::string mesh = file_setting("mesh.file", "solenoid.geo", R"(SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1}; Coherence; MeshSize{:} = 0.2;
Physical Surface("ball") = {1}; Physical Surface("winding") = {2};
)");
  const Solution solution = solve(
      ball, out,
      {mesh, "mesh.geometry=axisymmetric", "mesh.order=2", "regions={ball='air'}", "boundaries={}",
       "coils.c={turns=10, forward='winding', current=3}", "probes.p=[0, 0.5]"});
  CHECK(solution["p.By_T"][0] == Approx(mu0 * 30).epsilon(1e-3));
  // The mean over 1 < r < 2 of the flux inside r, with B falling linearly across the winding.
  CHECK(solution["c.linkage_Wb"][0] == Approx(10 * mu0 * 30 * pi * 11 / 6).epsilon(1e-3));
  CHECK_THAT(solution.summary.at("warnings").at(0), CONTAINS("no condition"));
}

TEST_CASE_METHOD(Workbench,
                 "A very permeable core in a long solenoid has its exact field, at either order",
                 "[solve]") {
  const std::string mesh = file_setting("mesh.file", "cored.geo", R"(SetFactory("OpenCASCADE");
For i In {1:3}
  Rectangle(i) = {i - 1, 0, 0, 1, 1}; Physical Surface(i) = {i};
EndFor
Coherence; MeshSize{:} = 0.4;
)");
  for (const char *order : {"mesh.order=1", "mesh.order=2"}) {
    const Solution solution =
        solve(ball, out,
              {mesh, order, "mesh.geometry=axisymmetric", "materials.iron.mu_r=1e5",
               "regions={1='iron', 2='air'}", "boundaries={}",
               "coils.c={turns=10, forward=3, current=0.3}", "probes.p=[0.5, 0.5]"});
    CHECK(solution["p.Hy_A_per_m"][0] == Approx(3).epsilon(1e-3));
  }
}

TEST_CASE_METHOD(Workbench,
                 "Steps that miss the waveform, and an impossible polarisation, are warned of",
                 "[solve]") {
  CHECK_THAT(solve(ring, out, {"time={end=1, steps=2}"}).summary.at("warnings").at(0),
             CONTAINS("more time.steps"));
  CHECK_THAT(solve(ring, out, {"regions.ring='permalloy'"}).summary.at("warnings").dump(),
             CONTAINS("no real material"));
}

TEST_CASE_METHOD(Workbench, "A spherical magnet has its exact field", "[solve]") {
  const Solution solution =
      solve(ball, out,
            {"mesh.geometry=axisymmetric", "mesh.order=2", "boundaries.outer='flux-parallel'",
             "materials.iron={law='linear', mu_r=1, remanence=[0, 1.2]}", "probes.p=[0.3, 0.2]"});
  CHECK(solution["p.By_T"][0] == Approx(1.2 * 2 / 3 * (1 - 1.0 / 27)).epsilon(1e-3));
}

TEST_CASE_METHOD(Workbench, "A current from a table is interpolated", "[solve]") {
  const Solution solution =
      solve(ring, out,
            {"time={end='4 ms', steps=4}",
             file_setting("coils.wire.current", "i.csv", "I (mA);t (ms)\n0;0\n500,0;2\n-500;4\n")});
  CHECK_THAT(solution["wire.current_A"],
             Catch::Matchers::Approx(std::vector<double>{0.25, 0.5, 0, -0.5}).margin(1e-12));
}

TEST_CASE_METHOD(Workbench, "Field files are written as asked, and a rerun leaves none behind",
                 "[solve]") {
  solve(ring, out, {"time.steps=5", "output.fields_every=2"}, 2);
  CHECK_THAT(read_text(out / "fields.pvd"), CONTAINS("step-000004.pvtu") &&
                                                CONTAINS("step-000005.pvtu") &&
                                                !CONTAINS("step-000003"));
  CHECK_THAT(read_text(out / "fields/step-000002.1.vtu"),
             CONTAINS("Name=\"M\"") && CONTAINS("Name=\"loss_density\""));
  solve(ring, out, {"time.steps=1"});
  CHECK_FALSE(exists(out / "fields.pvd"));
  CHECK_FALSE(exists(out / "fields"));
}

TEST_CASE_METHOD(Workbench, "A file that one rank cannot write stops them all", "[solve]") {
  create_directories(out / "fields/step-000002.1.vtu/in-the-way");
  check_refusal(ring, {"time.steps=3"}, {"step-000002.1.vtu", "cannot write"}, 2);
}

TEST_CASE_METHOD(Workbench, "A dry run writes nothing", "[solve]") {
  const Outcome outcome = run({program("remanence"), "solve", ring, "--dry-run", "--output", out});
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.output, CONTAINS("85 unknowns"));
  CHECK_FALSE(exists(out));
}

TEST_CASE_METHOD(Workbench, "One process needs no folder of Open MPI's", "[solve]") {
  const std::string unusable = scratch.write("file", "");
  CHECK(run({"env", "OMPI_MCA_orte_tmpdir_base=" + unusable, program("remanence"), "solve", ring,
             "--dry-run"})
            .status == 0);
}
