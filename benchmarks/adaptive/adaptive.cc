// Meshes that adapt in mid-cycle, against the same meshes refined everywhere.

#include "benchmarks/support/benchmark.h"

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

const char *const linkage = "primary.linkage_Wb", *const loss = "core.loss_J";

std::vector<Plot> compare_runs(Benchmark &benchmark, const std::string &name,
                               const unsigned int level, const double tolerance, Words settings) {
  Benchmark::heading(fmt::format("The {} core, refined up to {} times", name, level));
  const Path input = source("benchmarks/adaptive/" + name + ".toml");
  const auto solve_with = [&](const std::string &folder, const std::string &adapt,
                              const unsigned int n_ranks) {
    settings.push_back("adapt={" + adapt + "}");
    return solve(input, benchmark.folder / (name + "-" + folder), settings, n_ranks);
  };
  const Solution coarse = solve_with("coarse", "max_level=0", 1);
  const Solution fine = solve_with("fine", fmt::format("min_level={0}, max_level={0}", level),
                                   benchmark.coarse ? 1 : 2);
  const Solution adapted =
      solve_with("adapted", fmt::format("max_level={}, tolerance={}", level, tolerance), 2);

  benchmark.compare("Remanent linkage, Wb", adapted[linkage].back(), fine[linkage].back(), 0.01);
  benchmark.compare("Loss, J", adapted[loss].back(), fine[loss].back(), 0.01);
  benchmark.at_most("Most unknowns, as a share of the fine mesh's",
                    peak(adapted["unknowns"]) / peak(fine["unknowns"]), 1.0 / 3,
                    fmt::format("{} of {}", peak(adapted["unknowns"]), peak(fine["unknowns"])));
  benchmark.at_least("The unrefined mesh's error in that linkage, %",
                     100 * std::abs(coarse[linkage].back() / fine[linkage].back() - 1), 1);
  return {{"The " + name + " core",
           "i (A)",
           "linkage (Wb)",
           {{"fine", fine["primary.current_A"], fine[linkage]},
            {"adapted", fine["primary.current_A"], adapted[linkage], Series::Style::dots}}},
          {"Its mesh", "t (s)", "unknowns", {{"adapted", adapted["t_s"], adapted["unknowns"]}}}};
}

} // namespace

void adaptive(Benchmark &benchmark) {
  std::vector<Plot> plots =
      benchmark.coarse ? compare_runs(benchmark, "planar", 3, 0.05, {"time={end=1, steps=24}"})
                       : compare_runs(benchmark, "planar", 4, 0.03, {});
  if (!benchmark.coarse)
    for (const Plot &plot : compare_runs(benchmark, "solid", 2, 0.05, {}))
      plots.push_back(plot);
  benchmark.save("adaptive", plots);
}

} // namespace remanence::benchmarks
