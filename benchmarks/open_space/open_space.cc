// Open boundaries at 1.5 radii, and directions that vary, against exact fields.

#include "benchmarks/open_space/shell.h"
#include "benchmarks/support/benchmark.h"

namespace remanence::benchmarks {
namespace {

constexpr double open_space_tolerance = 2e-3;

struct ShellPart {
  std::string name, geometry;
  int cuts;
  double size; ///< of the cells, in radii of the ball
  bool is_in_coarse_run;
};

void check_balls(Benchmark &benchmark, const ShellPart &part) {
  const bool is_solid = part.geometry == "3d", is_planar = part.geometry == "planar";
  const auto field_with = [&](const Words &settings) {
    const Words mesh = joined(shell_mesh(part.geometry, part.cuts),
                              {fmt::format("mesh.parameters.size={}", part.size)});
    return solve(source("benchmarks/open_space/case.toml"), benchmark.folder / "out",
                 joined(mesh, settings))["core.By_T"][0];
  };
  const double N = is_planar ? 1.0 / 2 : 1.0 / 3; // the demagnetising factor

  const Words magnet = ball_of("{law='linear', mu_r=1.05, remanence=[0, 1.2]}");
  const double in_magnet = 1.2 * (1 - N) / (1 + 0.05 * N);
  benchmark.compare(part.name + ": B in a magnet, T", field_with(magnet), in_magnet,
                    open_space_tolerance);
  if (!benchmark.coarse)
    Benchmark::report(
        "  its error inside a flux-parallel boundary, %",
        100 * (field_with(joined(magnet, {"boundaries.outer='flux-parallel'"})) / in_magnet - 1));

  // Off the origin, where the applied field's potential has a constant to lose.
  const Words iron =
      joined(ball_of("{law='linear', mu_r=50}"),
             {"mesh.parameters.shift=0.05",
              fmt::format("boundaries.outer={{open=true, B=[0, 0.1{}]}}", is_solid ? ", 0" : "")});
  benchmark.compare(part.name + ": B in iron in 0.1 T, T", field_with(iron),
                    0.1 * 50 / (1 + 49 * N), open_space_tolerance);

  // The magnetisation turns through twice the angle from the y axis.
  const Words halbach = {fmt::format("regions.shell={{material='air', remanence=1.2, axis=['2 * x "
                                     "* y', 'y^2 - x^2 - z^2'{}]}}",
                                     is_solid ? ", '2 * z * y'" : "")};
  benchmark.compare(part.name + ": B in a Halbach shell, T", field_with(halbach),
                    (is_planar ? 1 : 4.0 / 3) * 1.2 * std::log(2.0), open_space_tolerance);
}

/// A remanence that is the gradient of a harmonic of degree 2 leaves 1/2 of itself as B in a disc,
/// and 3/5 in a ball.
void check_quadrupoles(Benchmark &benchmark) {
  const auto field_of = [&](const std::string &geometry, const int cuts,
                            const std::string &remanence) {
    return solve(source("benchmarks/open_space/case.toml"), benchmark.folder / "out",
                 joined(joined(shell_mesh(geometry, cuts),
                               ball_of("{law='linear', mu_r=1, remanence=" + remanence + "}")),
                        {"probes.core=[0.3, 0.2]"}))["core.By_T"][0];
  };
  benchmark.compare("Disc: B in a quadrupole, T", field_of("planar", 0, "['y', 'x']"), 0.3 / 2,
                    open_space_tolerance);
  benchmark.compare("Round an axis: B in a quadrupole, T",
                    field_of("axisymmetric", 1, "['-x', '2 * y']"), 0.4 * 3 / 5,
                    open_space_tolerance);
}

/// An oriented steel with its axis along the flux must do what its constants for that axis do
/// alone.
void check_oriented_ring(Benchmark &benchmark) {
  const auto ring_with = [&](const std::string &keys) {
    return solve(source("benchmarks/exact/ring.toml"), benchmark.folder / "out",
                 {"mesh.order=2", "time.steps=25", "regions.ring={material='steel'" + keys + "}"});
  };
  const Solution isotropic = ring_with("");
  const Solution oriented = ring_with(", axis='tangential', a=[560, 2000], k=[1200, 3000]");
  benchmark.compare("Loss, J", oriented["ring.loss_J"].back(), isotropic["ring.loss_J"].back(),
                    1e-3);
  benchmark.at_most("Error in the linkage, of its peak",
                    worst_error(oriented["wire.linkage_Wb"], isotropic["wire.linkage_Wb"]), 1e-3);
}

} // namespace

void open_space(Benchmark &benchmark) {
  Benchmark::heading("A ball of radius 1, with the boundary open at 1.5");
  for (const ShellPart &part :
       std::vector<ShellPart>{{"Disc", "planar", 0, 0.17, true},
                              {"Quarter disc", "planar", 2, 0.17, false},
                              {"Round an axis", "axisymmetric", 1, 0.17, false},
                              {"Half round an axis", "axisymmetric", 2, 0.17, true},
                              {"Sphere", "3d", 0, 0.17, false},
                              {"Octant", "3d", 3, 0.17, true}})
    if (part.is_in_coarse_run || !benchmark.coarse)
      check_balls(benchmark, part);
  check_quadrupoles(benchmark);
  Benchmark::heading("A ring core of oriented steel round a wire");
  check_oriented_ring(benchmark);
}

} // namespace remanence::benchmarks
