// Time and memory per unknown from 1e4 to 1e6 unknowns, and two ranks against one.

#include "benchmarks/support/benchmark.h"

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

struct Cost {
  double n_unknowns, iterations_per_step;
  double stepping, whole; ///< s; the first is without set-up and output
  double memory;
  double linkage;

  double time_per_unknown() const {
    return stepping / (n_steps * iterations_per_step * n_unknowns);
  }

  /// Three steps into saturation, and one back.
  static constexpr int n_steps = 4;
};

Cost measure(const Benchmark &benchmark, const std::string &name, const double cell_size,
             const unsigned int n_ranks = 1) {
  // Gmsh runs apart, so that its memory and time are not counted.
  const ScratchFolder scratch;
  const bool is_solid = name == "solid";
  const std::string mesh = make_mesh(
      source("meshes/grid_core.geo"), is_solid ? 3 : 2,
      {"size", fmt::format("{}", cell_size), "solid", is_solid ? "1" : "0"}, scratch / "core.msh");
  const Solution solution =
      solve(source("benchmarks/adaptive/" + name + ".toml"),
            benchmark.folder / fmt::format("{}-{}-{}", name, cell_size, n_ranks),
            {mesh, "mesh.parameters={}", fmt::format("time={{end=0.32, steps={}}}", Cost::n_steps)},
            n_ranks);
  const auto time = [&](const char *phase) -> double {
    return solution.summary.at("time_s").at(phase);
  };
  return {solution.summary.at("unknowns"),
          solution.mean_iterations(),
          time("total") - time("setup") - time("output"),
          solution.seconds,
          solution.summary.at("peak_memory_bytes"),
          solution["primary.linkage_Wb"].back()};
}

void scale(Benchmark &benchmark, const std::string &name, const std::vector<double> &cell_sizes) {
  Benchmark::heading("The " + name + " core");
  // The libraries and the report take this much whatever the mesh.
  const double base_memory = measure(benchmark, name, 100).memory;
  Benchmark::report("Memory with next to no mesh, MB", base_memory / 1e6);
  std::vector<Cost> costs;
  std::vector<double> times, memories;
  for (const double size : cell_sizes) {
    const Cost &cost = costs.emplace_back(measure(benchmark, name, size));
    times.push_back(cost.time_per_unknown());
    memories.push_back((cost.memory - base_memory) / cost.n_unknowns);
    Benchmark::report(fmt::format("{} unknowns: us per unknown and iteration", cost.n_unknowns),
                      1e6 * times.back(),
                      fmt::format("{:.0f} bytes more per unknown; {:.2f} iterations a step",
                                  memories.back(), cost.iterations_per_step));
  }
  const auto spread = [](const std::vector<double> &values) {
    return peak(values) / *std::min_element(values.begin(), values.end());
  };
  Benchmark::speed("Time per unknown, largest over least", spread(times), {-Range::unbounded, 2});
  Benchmark::speed("Memory per unknown, largest over least", spread(memories),
                   {-Range::unbounded, 1.5});
  benchmark.at_most("Rise in Newton iterations a step",
                    costs.back().iterations_per_step - costs[0].iterations_per_step, 2);

  const Cost &alone = costs.back(), shared = measure(benchmark, name, cell_sizes.back(), 2);
  benchmark.compare("Linkage on two ranks against one, Wb", shared.linkage, alone.linkage, 1e-6);
  Benchmark::speed("Two ranks against one, stepping", alone.stepping / shared.stepping,
                   Range::at_least(1.7),
                   fmt::format("{:.1f} s against {:.1f} s", shared.stepping, alone.stepping));
  Benchmark::report("The same with set-up and output", alone.whole / shared.whole,
                    fmt::format("{:.1f} s against {:.1f} s; {:.2f} GB on rank 0 against {:.2f}",
                                shared.whole, alone.whole, shared.memory / 1e9,
                                alone.memory / 1e9));
}

} // namespace

void scaling(Benchmark &benchmark) {
  if (benchmark.coarse) {
    scale(benchmark, "planar", {4, 2});
    return;
  }
  scale(benchmark, "planar", {0.61, 0.19, 0.06});
  scale(benchmark, "solid", {3, 1.25, 0.57});
}

} // namespace remanence::benchmarks
