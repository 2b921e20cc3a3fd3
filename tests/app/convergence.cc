// Cases on which Newton's method has stalled or crept.

#include "tests/app/fixture.h"

namespace {

struct SmallCore : Workbench {
  /// A closed core of this material, whose coil has these keys.
  Path wound(const std::string &material, const std::string &coil) const {
    return scratch.write("case.toml", "[mesh]\nfile = '" +
                                          source("meshes/small_core.geo").string() +
                                          R"('
geometry = "axisymmetric"
unit = "mm"
order = 2
parameters = { n = 2, quadrilaterals = 1 }
[regions]
limb = "iron"
bracket = "iron"
foot = "iron"
gap = "iron"
secondary = "air"
air = "air"
[boundaries]
middle = "flux-normal"
sides = "flux-parallel"
[time]
end = 1
steps = 11
[materials.iron]
)" + material + "\n[coils.primary]\nturns = 100\nforward = 'primary'\n" +
                                          coil + "\n");
  }
};

} // namespace

TEST_CASE_METHOD(SmallCore, "Coarse steps across a sharp knee take few iterations, on any ranks",
                 "[solve]") {
  const Path input = wound("law = 'jiles-atherton'\nMs = 1.5e6\na = 10\nk = 1.5\nc = 1\nalpha = 0",
                           "current = '60 * sin(2 * pi * t) + 40 * sin(6 * pi * t)'");
  const Solution serial = solve(input, out, {"regions.gap='air'"});
  CHECK(serial.mean_iterations() <= 12); // tangents and the plain trend take over 15
  const Solution parallel = solve(input, out, {"regions.gap='air'"}, 2);
  CHECK(parallel.mean_iterations() <= 12);
  CHECK(worst_error(parallel["primary.linkage_Wb"], serial["primary.linkage_Wb"]) < 1e-6);
}

TEST_CASE_METHOD(SmallCore, "A law with several answers in saturation does not stall a step",
                 "[solve]") {
  const Solution solution =
      solve(wound("law = 'jiles-atherton'\nMs = [169540, 226130]\na = [8.5291, 6.4442]\n"
                  "k = [2.3741, 2.2955]\nc = 0.02651\nalpha = 0\naxis = [0.07382, 0.39933]",
                  "resistance = 0\nvoltage = '0.07 * sin(3 * pi * t)'"),
            out, {"solver.max_cutbacks=4"});
  const double pi = std::acos(-1.0);
  CHECK(solution["primary.linkage_Wb"].back() == Approx(2 * 0.07 / (3 * pi)));
}

TEST_CASE_METHOD(Workbench, "A magnetised region that has no remanence leaves no field",
                 "[solve]") {
  const Solution solution = solve(
      source("benchmarks/devices/sphere.toml"), out,
      {"mesh.order=1", "mesh.parameters.size=1", "boundaries.outer.B=[0, 0, 0]",
       "materials.ball={law='jiles-atherton', Ms=709830, a=799.33, k=462, c=1, alpha=0.0020526}",
       "materials.ball.axis=[1, 2, 3]", "materials.ball.stacking_factor=0.96",
       "regions.ball={material='ball', magnetised=[0.1, 1, 0.3]}"});
  CHECK(std::abs(solution["inside.By_T"].back()) < 1e-12);
}
