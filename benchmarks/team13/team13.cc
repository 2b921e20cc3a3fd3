// TEAM problem 13, against the measurements of Nakata, Takahashi and Fujiwara.

#include "benchmarks/support/benchmark.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

namespace remanence::benchmarks {
namespace {

using Corner = std::array<double, 3>;

/// The 25 sections in millimetres: up the plate, along a channel's top, and down its outer leg.
std::vector<std::array<Corner, 2>> sections() {
  std::vector<std::array<Corner, 2>> all;
  for (const double z : {0, 10, 20, 30, 40, 50, 60})
    all.push_back({{{0, -25, z}, {1.6, 25, z}}});
  // The first of these is the steel's end face, and is taken just inside it.
  for (const double x : {2.101, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 80.0, 100.0, 110.0, 122.1})
    all.push_back({{{x, 15, 60}, {x, 65, 63.2}}});
  for (const double z : {60, 50, 40, 30, 20, 10, 0})
    all.push_back({{{122.1, 15, z}, {125.3, 65, z}}});
  return all;
}

std::vector<double> section_averages(const Benchmark &benchmark, const double scale) {
  Words settings = {fmt::format("mesh.parameters.scale={}", scale)};
  std::vector<double> areas;
  for (const auto &[from, to] : sections()) {
    settings.push_back(fmt::format("sections.s{}={{from=['{} mm'], to=['{} mm']}}", areas.size(),
                                   fmt::join(from, " mm', '"), fmt::join(to, " mm', '")));
    areas.push_back(1e-6 * 50 * (to[0] - from[0] + to[2] - from[2]));
  }
  const Solution run = solve(source("benchmarks/team13/case.toml"), benchmark.folder / "run",
                             settings, benchmark.coarse ? 1 : 2);
  std::vector<double> averages;
  averages.reserve(areas.size());
  for (std::size_t i = 0; i < areas.size(); ++i)
    averages.push_back(std::abs(run[fmt::format("s{}.flux_Wb", i)][0]) / areas[i]);
  Benchmark::report(
      fmt::format("{} unknowns: B at the centre, T", run.summary.at("unknowns").get<int>()),
      averages[0], fmt::format("{} iterations, {:.0f} s", run.mean_iterations(), run.seconds));
  return averages;
}

} // namespace

void team13(Benchmark &benchmark) {
  const auto data = benchmark.data();
  std::vector<double> numbers(25), measured, previous;
  std::iota(numbers.begin(), numbers.end(), 1);
  Plot plot{"TEAM 13 at 1000 AT", "section", "mean B (T)"};
  if (data) {
    const Table table = read_csv(*data / "team13/measured_steel_1000AT.csv");
    measured = table.at("B_T_gap0.52");
    plot.series = {{"measured, gap 0.52 mm", numbers, measured, Series::Style::dots},
                   {"0.47 mm", numbers, table.at("B_T_gap0.47"), Series::Style::dots}};
  }
  const std::vector<double> scales =
      benchmark.coarse ? std::vector<double>{2.8} : std::vector<double>{2, 1.4, 1};
  for (const double scale : scales) {
    const std::vector<double> averages = section_averages(benchmark, scale);
    if (!previous.empty())
      Benchmark::report("  change from the last mesh, RMS, % of peak",
                        100 * rms_error(previous, averages));
    if (data && scale == scales.back())
      benchmark.at_most("  error against the 0.52 mm specimen, RMS, % of peak",
                        100 * rms_error(averages, measured), 5);
    else if (data)
      Benchmark::report("  error against the 0.52 mm specimen, RMS, % of peak",
                        100 * rms_error(averages, measured));
    plot.series.push_back({fmt::format("cell scale {}", scale), numbers, previous = averages});
  }
  benchmark.save("team13", {plot});
}

} // namespace remanence::benchmarks
