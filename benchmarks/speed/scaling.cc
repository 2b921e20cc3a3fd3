// Time and memory per unknown from 1e4 to 1e6 unknowns, and two ranks against one. If
// REMANENCE_EARLIER names the program of the first release, that is timed too.

#include "benchmarks/speed/speed.h"
#include "material/io/text_file.h"

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

struct Cost {
  double n_unknowns, iterations_per_step;
  double stepping, whole; ///< s by the clock; the first is without set-up and output
  double busy_share;      ///< processor time over that
  double memory;
  double linkage;

  double time_per_unknown() const {
    return busy_share * stepping / (n_steps * iterations_per_step * n_unknowns);
  }

  /// Three steps into saturation, and one back.
  static constexpr int n_steps = 4;
};

/// A mesh of one of the cores. Gmsh runs apart, so that its memory and time are not counted.
class Core {
public:
  Core(const std::string &name, const double cell_size)
      : case_file(source("benchmarks/adaptive/" + name + ".toml")),
        settings{
            make_mesh(source("meshes/grid_core.geo"), name == "solid" ? 3 : 2,
                      {"size", fmt::format("{}", cell_size), "solid", name == "solid" ? "1" : "0"},
                      scratch / "core.msh"),
            "mesh.parameters={}", "output.fields_every=0",
            fmt::format("time={{end=0.32, steps={}}}", Cost::n_steps)} {}

  /// The first release had no energy to give.
  Cost cost(const unsigned int n_ranks = 1) const {
    return cost_in(program("remanence"), {"output.energy=false"}, n_ranks);
  }

  Cost cost_in(const std::string &solver, const Words &more = {},
               const unsigned int n_ranks = 1) const {
    const Path folder = scratch / "out";
    Words command = {solver, "solve", case_file, "--output", folder};
    for (const std::string &setting : joined(settings, more))
      command.insert(command.end(), {"--set", setting});
    const ProgramTimer timer;
    const Outcome outcome = run(command, n_ranks);
    if (outcome.status != 0)
      throw std::runtime_error(solver + " failed:\n" + outcome.errors);
    const nlohmann::json summary =
        nlohmann::json::parse(internal::read_text(folder / "summary.json"));
    const auto time = [&](const char *phase) -> double { return summary.at("time_s").at(phase); };
    return {summary.at("unknowns"),
            summary.at("newton_iterations").at("mean"),
            time("total") - time("setup") - time("output"),
            outcome.seconds,
            timer.seconds() / outcome.seconds,
            summary.at("peak_memory_bytes"),
            read_csv(folder / "history.csv").at("primary.linkage_Wb").back()};
  }

private:
  ScratchFolder scratch;
  Path case_file;
  Words settings;
};

void compare_with_earlier(Benchmark &benchmark, const Core &core, const Cost &cost) {
  const char *const earlier = std::getenv("REMANENCE_EARLIER");
  if (earlier == nullptr)
    return;
  const Cost before = core.cost_in(earlier);
  benchmark.compare("Linkage against the earlier program, Wb", cost.linkage, before.linkage, 1e-5);
  Benchmark::speed("Time per unknown and iteration, over the earlier",
                   cost.time_per_unknown() / before.time_per_unknown(), {-Range::unbounded, 0.5},
                   fmt::format("{:.2f} iterations a step then", before.iterations_per_step));
}

void scale(Benchmark &benchmark, const std::string &name, const std::vector<double> &cell_sizes) {
  Benchmark::heading("The " + name + " core");
  // The libraries and the report take this much whatever the mesh.
  const double base_memory = Core(name, 100).cost().memory;
  Benchmark::report("Memory with next to no mesh, MB", base_memory / 1e6);
  std::vector<Cost> costs;
  std::vector<double> times, memories;
  std::optional<Core> core;
  for (const double size : cell_sizes) {
    const Cost &cost = costs.emplace_back(core.emplace(name, size).cost());
    times.push_back(cost.time_per_unknown());
    memories.push_back((cost.memory - base_memory) / cost.n_unknowns);
    Benchmark::report(fmt::format("{} unknowns: us per unknown and iteration", cost.n_unknowns),
                      1e6 * times.back(),
                      fmt::format("{:.0f} bytes more per unknown; {:.2f} iterations a step",
                                  memories.back(), cost.iterations_per_step));
    compare_with_earlier(benchmark, *core, cost);
  }
  Benchmark::speed("Memory per unknown on the largest mesh, kB", memories.back() / 1000,
                   {-Range::unbounded, name == "solid" ? 3 : 1.5});
  const auto spread = [](const std::vector<double> &values) {
    return peak(values) / *std::min_element(values.begin(), values.end());
  };
  Benchmark::speed("Time per unknown, largest over least", spread(times), {-Range::unbounded, 2});
  Benchmark::speed("Memory per unknown, largest over least", spread(memories),
                   {-Range::unbounded, 1.5});
  benchmark.at_most("Rise in Newton iterations a step",
                    costs.back().iterations_per_step - costs[0].iterations_per_step, 2);

  const Cost &alone = costs.back(), shared = core->cost(2);
  benchmark.compare("Linkage on two ranks against one, Wb", shared.linkage, alone.linkage, 1e-6);
  Benchmark::speed("Two ranks against one, stepping", alone.stepping / shared.stepping,
                   Range::at_least(1.7),
                   fmt::format("{:.1f} s against {:.1f} s", shared.stepping, alone.stepping));
  Benchmark::speed("The same with set-up and output", alone.whole / shared.whole,
                   Range::at_least(1.8),
                   fmt::format("{:.1f} s against {:.1f} s; {:.2f} GB on rank 0 against {:.2f}",
                               shared.whole, alone.whole, shared.memory / 1e9, alone.memory / 1e9));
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
