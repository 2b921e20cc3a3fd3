// Eddy currents in solid regions, and TEAM problem 30 at standstill.

#include "benchmarks/eddy_currents/eddy_currents.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <numeric>

namespace remanence::benchmarks {
namespace {

std::size_t steps_in_period(const Solution &run) {
  return std::lround(run.summary["input"]["time"]["period"].get<double>() / run["t_s"][0]);
}

void team30(Benchmark &benchmark, const Path &data) {
  Benchmark::heading("TEAM 30 at standstill, against its analytic solution");
  const Table exact = read_csv(data / "team30" / "three_phase.csv");
  const Solution run =
      solve(source("benchmarks/eddy_currents/team30.toml"), benchmark.folder / "team30",
            benchmark.coarse ? Words{"mesh.parameters.size=6", "time.steps=360"} : Words{});
  const std::vector<double> &torques = run["rotor.Tz_Nm"];
  const auto n = static_cast<std::ptrdiff_t>(steps_in_period(run));
  const auto compare = [&](const char *name, const double result, const char *column) {
    benchmark.compare(name, result, exact.at(column).at(0), 0.01);
  };
  compare("Torque, N m",
          std::accumulate(torques.end() - n, torques.end(), 0.0) / static_cast<double>(n),
          "torque_Nm");
  compare("Voltage of a turn, V RMS",
          2 * pi * 60 * std::abs(last_phasor(run, "a.linkage_Wb")) / std::sqrt(2), "voltage_V");
  compare("Loss in the rotor, W", loss_power(run, "hub") + loss_power(run, "shell"),
          "rotor_loss_W");
  compare("Loss in its steel, W", loss_power(run, "hub"), "steel_loss_W");
  Benchmark::report("Unknowns", run.summary["unknowns"], fmt::format("{} steps a period", n));
}

} // namespace

std::complex<double> last_phasor(const Solution &run, const std::string &column) {
  const std::size_t n = steps_in_period(run), n_rows = run["t_s"].size();
  std::complex<double> sum;
  for (std::size_t row = n_rows - n; row < n_rows; ++row)
    sum += run[column][row] *
           std::polar(1.0, -2 * pi * static_cast<double>(row + 1) / static_cast<double>(n));
  return sum * (2 / static_cast<double>(n));
}

void eddy_currents(Benchmark &benchmark) {
  if (benchmark.runs_own_part) {
    std::vector<Plot> plots = exact_conductors(benchmark);
    plots.push_back(meshed_sheet(benchmark));
    plots.push_back(relay(benchmark));
    benchmark.save("eddy-currents", plots);
  }
  if (benchmark.runs_measured_part)
    if (const std::optional<Path> data = benchmark.data())
      team30(benchmark, *data);
}

} // namespace remanence::benchmarks
