// TEAM problem 20, against the measurements of Takahashi, Nakata and Morishige.

#include "benchmarks/support/benchmark.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace remanence::benchmarks {
namespace {

Solution run_case(const Benchmark &benchmark, const double scale, Words settings = {}) {
  settings.push_back(fmt::format("mesh.parameters.scale={}", scale));
  return solve(source("benchmarks/team20/case.toml"), benchmark.folder / "run", settings,
               benchmark.coarse ? 1 : 2);
}

/// The pull on the whole pole, from the quarter that is meshed.
std::vector<double> pull(const Solution &run) {
  std::vector<double> forces = run["pole.Fz_N"];
  for (double &force : forces)
    force *= -4;
  return forces;
}

Plot holding_force(Benchmark &benchmark) {
  Benchmark::heading("With a hysteretic steel, up to 3000 AT and off");
  const Solution run =
      run_case(benchmark, benchmark.coarse ? 4 : 2,
               {"materials.steel={base='jiles-a', form='standard'}",
                "coils.coil.current=[[0, 0], [1, 3], [2, 0]]",
                benchmark.coarse ? "time={end=2, steps=16}" : "time={end=2, steps=20}"});
  benchmark.at_least("Holding force at zero current, N", pull(run).back(), 0.01,
                     fmt::format("{:.1f} N at the peak", peak(pull(run))));
  benchmark.at_most("Newton iterations a step", run.mean_iterations(), 8);
  return {"With a hysteretic steel",
          "current (kAT)",
          "pull (N)",
          {{"", run["coil.current_A"], pull(run)}}};
}

Plot measured_forces(Benchmark &benchmark) {
  const auto data = benchmark.data();
  const std::vector<double> measured =
      data ? read_csv(*data / "team20/measured_secondhand.csv").at("Fz_N") : std::vector<double>();
  Plot plot{"TEAM 20", "current (kAT)", "pull (N)"};
  std::vector<double> forces, currents;
  for (const double scale :
       benchmark.coarse ? std::vector<double>{3} : std::vector<double>{2, 1.4, 1}) {
    const Solution run = run_case(benchmark, scale);
    forces = pull(run);
    currents = run["coil.current_A"];
    Benchmark::heading(fmt::format("{} unknowns, {:.1f} iterations a step, {:.0f} s: {:.2f} N",
                                   run.summary.at("unknowns").get<int>(), run.mean_iterations(),
                                   run.seconds, fmt::join(forces, ", ")));
    plot.series.push_back({fmt::format("cell scale {}", scale), currents, forces});
  }
  for (std::size_t i = 0; i < measured.size(); ++i)
    benchmark.compare(fmt::format("Force at {} AT, N", 1000 * currents[i]), forces[i], measured[i],
                      0.05);
  if (data)
    plot.series.push_back({"measured", currents, measured, Series::Style::dots});
  return plot;
}

} // namespace

void team20(Benchmark &benchmark) {
  std::vector<Plot> plots;
  if (benchmark.runs_measured_part)
    plots.push_back(measured_forces(benchmark));
  if (benchmark.runs_own_part)
    plots.push_back(holding_force(benchmark));
  benchmark.save("team20", plots);
}

} // namespace remanence::benchmarks
