// The peak memory of the largest rank when each reads its own part of the mesh, and when rank 0
// reads the whole.

#include "benchmarks/support/benchmark.h"

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

void share_out(Benchmark &benchmark, const std::string &name, const double cell_size,
               const std::vector<unsigned int> &rank_counts) {
  Benchmark::heading("The " + name + " core");
  const ScratchFolder scratch;
  const bool is_solid = name == "solid";
  const auto mesh_of = [&](const double size, const Path &file) {
    return make_mesh(source("meshes/grid_core.geo"), is_solid ? 3 : 2,
                     {"size", fmt::format("{}", size), "solid", is_solid ? "1" : "0"}, file);
  };
  const auto solve_on = [&](const unsigned int n_ranks, Words settings) {
    settings.insert(settings.end(), {"mesh.parameters={}", "time={end=0.01, steps=1}",
                                     "solver.linear='iterative'"});
    return solve(source("benchmarks/adaptive/" + name + ".toml"), scratch / "out", settings,
                 n_ranks);
  };
  const auto megabytes = [](const Solution &solution) {
    return solution.summary.at("peak_memory_bytes").get<double>() / 1e6;
  };
  // The libraries, MPI's buffers and the report take this much whatever the mesh.
  const double fixed =
      benchmark.coarse ? 0 : megabytes(solve_on(2, {mesh_of(8, scratch / "tiny.msh")}));
  const std::string core = mesh_of(cell_size, scratch / "core.msh");
  const Solution alone = solve_on(1, {core});
  const double all = megabytes(alone) - fixed;
  Benchmark::report("One rank, MB", all, fmt::format("{} cells", alone.summary.at("cells").dump()));
  for (const unsigned int n_ranks : rank_counts) {
    const Solution parted =
        solve_on(n_ranks, {core, split_mesh(scratch / "core.msh", n_ranks, {"-bin"})});
    benchmark.compare(fmt::format("Linkage from {} parts of the {} core, Wb", n_ranks, name),
                      parted["primary.linkage_Wb"].back(), alone["primary.linkage_Wb"].back(),
                      1e-6);
    if (benchmark.coarse) // the mesh is then lost in the fixed cost
      continue;
    const double memory = megabytes(parted) - fixed;
    benchmark.at_most(
        fmt::format("Memory with {0} parts of the {1} core, over 1/{0} of one rank's", n_ranks,
                    name),
        memory / (all / n_ranks), 1.2,
        fmt::format("{:.0f} MB, against {:.0f} from one file; both above a fixed {:.0f}", memory,
                    megabytes(solve_on(n_ranks, {core})) - fixed, fixed));
  }
}

} // namespace

void parts(Benchmark &benchmark) {
  if (benchmark.coarse) {
    share_out(benchmark, "solid", 8, {2});
    return;
  }
  share_out(benchmark, "planar", 0.14, {2, 4, 8});
  share_out(benchmark, "solid", 1.5, {2, 4, 8});
}

} // namespace remanence::benchmarks
