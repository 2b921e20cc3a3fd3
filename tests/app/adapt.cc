#include "tests/app/fixture.h"

#include <remanence/constants.h>

TEST_CASE_METHOD(Workbench, "Adapting finds the exact field in a cylinder and in a sphere",
                 "[adapt]") {
  // A ball of radius 1 and mu_r = 50 inside a radius of 3, where the potential is uniform's.
  const bool is_sphere = GENERATE(false, true);
  const double exact =
      is_sphere ? 0.1 * 3 * 50 / (52 + 2 * 49 / 27.0) : 0.1 * 2 * 50 / (51 + 49 / 9.0);
  Words settings = {"mesh.parameters={n=2, quadrilaterals=1}", "mesh.order=2",
                    is_sphere ? "mesh.geometry=axisymmetric" : "mesh.geometry=planar",
                    "probes.p=[0.3, 0.2]"};
  const double unrefined = solve(ball, out, settings)["p.By_T"][0];
  settings.emplace_back("adapt={tolerance=0.003, max_level=2}");
  const double B = solve(ball, out, settings, 3)["p.By_T"][0];
  CHECK(B == Approx(exact).epsilon(3e-4));
  CHECK(std::abs(B - exact) < std::abs(unrefined - exact) / 3);
}

TEST_CASE_METHOD(Workbench, "Hanging nodes do not disturb a uniform field round an axis",
                 "[adapt]") {
  // The core starts the refinement, though its permeability is all but vacuum's.
  const Solution solution =
      solve(source("benchmarks/adaptive/planar.toml"), out,
            {"mesh.geometry=axisymmetric", "materials.steel={law='linear', mu_r=1.0001}",
             "coils.primary.current=0", "boundaries.others={B=[0, 0.1]}", "time.steps=1",
             "adapt={tolerance=3e-6, max_level=2}",
             "lines.across={from=[0.001, 0.02], to=[0.06, 0.03]}"});
  // The mesh has 110 nodes as read, and 1,517 when it is refined everywhere.
  CHECK(solution["unknowns"][0] > 110);
  CHECK(solution["unknowns"][0] < 1517);
  const std::vector<double> B = read_csv(out / "lines.csv").at("By_T");
  CHECK(worst_error(B, std::vector<double>(B.size(), 0.1)) < 2e-4);
}

TEST_CASE_METHOD(Workbench, "A 3D mesh adapts alike on any number of ranks, within its budget",
                 "[adapt]") {
  const Path solid = source("benchmarks/adaptive/solid.toml");
  const Words settings = {"mesh.parameters.size=20", "time={end=0.5, steps=4}",
                          "adapt={every=1, max_level=1, max_cells=300}"};
  const Solution serial = solve(solid, out, settings), parallel = solve(solid, out, settings, 2);
  CHECK(serial.summary.at("cells") > 6 * 5 * 3);
  CHECK(serial.summary.at("cells") <= 300);
  for (const char *column : {"unknowns", "primary.linkage_Wb", "core.loss_J"})
    CHECK(worst_error(parallel[column], serial[column]) < 1e-6);
}

TEST_CASE_METHOD(Workbench, "Adapting to a steady current adds no loss", "[adapt]") {
  const Path planar = source("benchmarks/adaptive/planar.toml");
  Words settings = {"coils.primary.current=18", "time.steps=3", "adapt={min_level=2, max_level=2}"};
  const Solution fine = solve(planar, out, settings);
  settings.emplace_back("adapt={every=1, max_level=2, tolerance=0.03}");
  const Solution adapted = solve(planar, out, settings);
  for (const char *column : {"primary.linkage_Wb", "core.loss_J"})
    CHECK(worst_error(adapted[column], fine[column]) < 0.005);
}

TEST_CASE_METHOD(Workbench, "A mesh that cannot adapt is refused", "[adapt]") {
  check_refusal(ring, {"adapt.every=2"}, {"adapt", "triangles", "quadrilaterals"}, 2);
  check_refusal(ring, {"mesh.parameters.quadrilaterals=1", "adapt.min_level=10"}, {"max_cells"});
  check_refusal(ring, {"adapt={min_level=2, max_level=1}"}, {"adapt.max_level"});
}
