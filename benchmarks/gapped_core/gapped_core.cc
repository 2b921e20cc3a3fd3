// The gapped core against GetDP, and what Newton's method pays for hysteresis.

#include "benchmarks/iron_loss/steels.h"

#include <fmt/format.h>

#include <numeric>

namespace remanence::benchmarks {
namespace {

const char *const linkage = "primary.linkage_Wb";

/// The coil's energy, the integral of i d(linkage), and the loss over the last `n_steps`.
std::pair<double, double> energies(const Solution &run, const std::size_t n_steps) {
  const std::vector<double> &i = run["primary.current_A"], &flux = run[linkage],
                            &loss = run["core.loss_J"];
  double supplied = 0;
  for (std::size_t step = i.size() - n_steps; step < i.size(); ++step)
    supplied += (i[step] + i[step - 1]) / 2 * (flux[step] - flux[step - 1]);
  return {supplied, loss.back() - loss[loss.size() - 1 - n_steps]};
}

void with_stop_law(Benchmark &benchmark, const Path &input) {
  const Path laminated = sample_steel(benchmark).file;
  for (const auto &[name, steel] : {std::pair("stop law", without_sheets(laminated)),
                                    std::pair("stop law with sheets", laminated)}) {
    Benchmark::heading(fmt::format("The {}, fitted to the sample data sheet, at 50 Hz", name));
    for (const auto &[n_steps, target] : {std::pair(200, 3.0), std::pair(40, 5.0)}) {
      const Solution run = solve(input, benchmark.folder / "stop",
                                 {"regions.core='" + steel.string() + "'",
                                  "coils.primary.current='8 * sin(100 * pi * t)'",
                                  fmt::format("time={{end=0.025, steps={}}}", n_steps * 5 / 4)});
      benchmark.at_most(
          fmt::format("Newton iterations a step, {}, {} steps a period", name, n_steps),
          run.mean_iterations(), target);
    }
  }
}

} // namespace

void gapped_core(Benchmark &benchmark) {
  const Path input = source("benchmarks/gapped_core/case.toml");
  const Table getdp = read_csv(source("benchmarks/gapped_core/getdp-linkage.csv"));

  Benchmark::heading("200 steps a period");
  // The loop has settled in the second full cycle; GetDP's run ends with the first.
  const Solution settled =
      solve(input, benchmark.folder / "200", {"time.end=2.25", "time.steps=450"});
  Solution fine = settled;
  for (auto &column : fine.history)
    column.second.resize(getdp.at(linkage).size());
  const std::vector<double> &iterations = fine["newton_iterations"];
  benchmark.at_most("Linkage against GetDP, worst step, % of peak",
                    100 * worst_error(fine[linkage], getdp.at(linkage)), 0.3);
  benchmark.at_most("Newton iterations a step",
                    std::accumulate(iterations.begin(), iterations.end(), 0.0) /
                        static_cast<double>(iterations.size()),
                    2.2);
  const auto [supplied, lost] = energies(settled, 200);
  benchmark.compare("Loss in the last cycle against the coil's energy, J", lost, supplied, 0.005);

  Benchmark::heading("40 steps a period");
  const Solution serial = solve(input, benchmark.folder / "40", {"time.steps=50"});
  benchmark.at_most("Newton iterations a step", serial.mean_iterations(), 5.5);
  for (const unsigned int n_ranks : {2, 3}) {
    const Solution parallel = solve(input, benchmark.folder / "ranks", {"time.steps=50"}, n_ranks);
    double worst = 0;
    for (const char *column : {linkage, "limb.By_T", "limb.Hy_A_per_m", "core.loss_J"})
      worst = peak({worst, worst_error(parallel[column], serial[column])});
    benchmark.at_most(std::to_string(n_ranks) + " ranks against 1: linkage, probe and loss", worst,
                      1e-6);
  }

  Benchmark::heading("8 steps a period at 100 times the current");
  const Solution hard = solve(input, benchmark.folder / "8",
                              {"time.steps=10", "coils.primary.current='800 * sin(2 * pi * t)'"});
  benchmark.compare("Rows", static_cast<double>(hard["t_s"].size()), 10, 0);
  Benchmark::report("Newton iterations a step", hard.mean_iterations());
  with_stop_law(benchmark, input);

  benchmark.save(
      "gapped-core",
      {{"Gapped core: linkage against current",
        "i (A)",
        "linkage (Wb)",
        {{"Remanence", fine["primary.current_A"], fine[linkage]},
         {"GetDP 3.2", fine["primary.current_A"], getdp.at(linkage), Series::Style::dots}}},
       {"Newton iterations",
        "t (s)",
        "iterations in the step",
        {{"200 steps a period", fine["t_s"], fine["newton_iterations"]},
         {"40 steps a period", serial["t_s"], serial["newton_iterations"]}}}});
}

} // namespace remanence::benchmarks
