// Rotors and periodic boundaries, against exact solutions, a balance of energy, and TEAM
// problem 30.

#include "benchmarks/eddy_currents/eddy_currents.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

struct MeshKind {
  std::string name;
  Words settings;
};

std::vector<MeshKind> mesh_kinds() {
  return {{"one circle", {}},
          {"two circles", {"mesh.parameters.gap=1", "mesh.parameters.uneven=1"}},
          {"an empty band", {"mesh.parameters.gap=2", "mesh.parameters.uneven=1"}}};
}

Solution solve_machine(const Benchmark &benchmark, const std::string &name, const Words &settings) {
  return solve(source("benchmarks/machines/" + name + ".toml"), benchmark.folder / name, settings);
}

Series torque_in_time(const Solution &run, const std::string &label, const double unit = 1) {
  Series series{label};
  for (std::size_t row = 0; row < run["t_s"].size(); ++row)
    series.add(run["t_s"][row], run["rotor.torque_Nm"][row] / unit);
  return series;
}

Plot round_magnet(Benchmark &benchmark) {
  Benchmark::heading("A round magnet in a round bore: its torque, over that in the gap's field");
  // For 1 T and a metre of depth. At a bore of ideal iron, B is the remanence times (r / bore)^2.
  constexpr double radius = 0.01, bore = 0.012;
  const double moment = pi * radius * radius / mu0, gap_field = std::pow(radius / bore, 2);
  Plot plot{"Round magnet in a round bore, order 1", "turns", "torque over m B"};
  for (const MeshKind &kind : mesh_kinds())
    for (const int order : {1, 2}) {
      if (benchmark.coarse && order == 2)
        continue;
      const Solution run = solve_machine(
          benchmark, "magnet", joined(kind.settings, {fmt::format("mesh.order={}", order)}));
      const auto [lowest, highest] =
          std::minmax_element(run["rotor.torque_Nm"].begin(), run["rotor.torque_Nm"].end());
      benchmark.at_most(fmt::format("Ripple with {}, order {}", kind.name, order),
                        (*highest - *lowest) / (moment * gap_field), 1e-3, "peak to peak");
      if (order == 1)
        plot.series.push_back(torque_in_time(run, kind.name, moment * gap_field));
    }
  return plot;
}

Plot one_pole(Benchmark &benchmark) {
  Benchmark::heading("One pole against the whole machine: the worst step, over the peak");
  const Words size = benchmark.coarse ? Words{"time.end=0.004", "time.steps=8"}
                                      : Words{"mesh.parameters.size=0.5"};
  const Solution whole = solve_machine(benchmark, "whole", size);
  Plot plot{"Four poles under load", "t (s)", "torque (N m)", {torque_in_time(whole, "whole")}};
  for (const bool is_uneven : {false, true}) {
    const Solution pole =
        solve_machine(benchmark, "pole", is_uneven ? joined(size, mesh_kinds()[1].settings) : size);
    const std::string nodes = is_uneven ? "other nodes" : "matching nodes";
    for (const char *column :
         {"rotor.torque_Nm", "phase.current_A", "ring.loss_J", "stator.loss_J"})
      benchmark.at_most(fmt::format("{}, {}", column, nodes),
                        worst_error(pole[column], whole[column]), 1e-3);
    plot.series.push_back(torque_in_time(pole, "one pole, " + nodes));
    plot.series.back().style = Series::Style::dots;
  }
  return plot;
}

Plot hysteresis_motor(Benchmark &benchmark) {
  Benchmark::heading("A hysteresis motor: 2 pi times its mean torque, against a turn's loss");
  Plot plot{"Hysteresis motor", "t (s)", "torque (N m)"};
  for (const MeshKind &kind : mesh_kinds()) {
    const Solution run = solve_machine(
        benchmark, "hysteresis",
        joined(kind.settings, benchmark.coarse ? Words{"mesh.parameters.size=2"} : Words{}));
    benchmark.compare("Work with " + kind.name + ", J",
                      2 * pi * run.summary["rotor"]["mean_torque_Nm"].get<double>(),
                      run.summary["loss_per_cycle_J"]["ring"].back(), 0.01);
    plot.series.push_back(torque_in_time(run, kind.name));
  }
  return plot;
}

void team30_at_speed(Benchmark &benchmark, const Path &data) {
  Benchmark::heading("TEAM 30, against its analytic solution");
  const Table exact = read_csv(data / "team30" / "three_phase.csv");
  const std::vector<double> &speeds = exact.at("speed_rad_per_s");
  Series computed{"computed"};
  Series analytic{"analytic"};
  analytic.style = Series::Style::dots;
  for (std::size_t row = 0; row < speeds.size(); ++row) {
    if (benchmark.coarse && speeds[row] != 200)
      continue;
    const Solution run =
        solve(source("benchmarks/eddy_currents/team30.toml"), benchmark.folder / "team30",
              {"mesh.parameters.parted=1", "regions.rotor_air=air",
               fmt::format(R"(rotor={{regions=["hub", "shell", "rotor_air"], angle="{} * t"}})",
                           speeds[row]),
               benchmark.coarse ? "mesh.parameters.size=6" : "mesh.parameters.size=3",
               benchmark.coarse ? "time.steps=360" : "time.steps=1800"});
    const double torque = run.summary["rotor"]["mean_torque_Nm"];
    const auto compare = [&](const char *name, const double result, const char *column) {
      benchmark.compare(fmt::format("{} at {} rad/s", name, speeds[row]), result,
                        exact.at(column).at(row), speeds[row] == 400 ? 0.05 : 0.02);
    };
    compare("Torque", torque, "torque_Nm");
    compare("Voltage", 2 * pi * 60 * std::abs(last_phasor(run, "a.linkage_Wb")) / std::sqrt(2),
            "voltage_V");
    compare("Rotor's loss", loss_power(run, "hub") + loss_power(run, "shell"), "rotor_loss_W");
    compare("Steel's loss", loss_power(run, "hub"), "steel_loss_W");
    computed.add(speeds[row], torque);
    analytic.add(speeds[row], exact.at("torque_Nm")[row]);
  }
  benchmark.save("team30", {{"TEAM 30", "speed (rad/s)", "torque (N m)", {computed, analytic}}}, 1);
}

} // namespace

void machines(Benchmark &benchmark) {
  if (benchmark.runs_own_part)
    benchmark.save("machines",
                   {round_magnet(benchmark), one_pole(benchmark), hysteresis_motor(benchmark)});
  if (benchmark.runs_measured_part)
    if (const std::optional<Path> data = benchmark.data())
      team30_at_speed(benchmark, *data);
}

} // namespace remanence::benchmarks
