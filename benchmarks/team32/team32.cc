// TEAM problem 32, against the measurements of Bottauscio, Chiampi, Ragusa, Rege and Repetto.

#include "benchmarks/iron_loss/steels.h"

#include "material/core/interpolation.h"
#include "material/io/columns.h"
#include "material/io/text_file.h"

#include <fmt/format.h>

#include <numeric>

namespace remanence::benchmarks {
namespace {

using Values = std::vector<double>;

/// In % of the measured peak.
struct Targets {
  double current, second_current, flux, shorted_peak;
};
constexpr Targets jiles_atherton_targets{4, 4, 4, 6}, stop_targets{2.5, 3.5, 9, 45};
constexpr double peak_flux_target = 6;

class Trial {
public:
  Trial(Benchmark &benchmark, std::optional<Path> data, std::string material, std::string title,
        const Targets &targets)
      : benchmark(benchmark), data(std::move(data)), material(std::move(material)),
        title(std::move(title)), targets(targets), n_steps(benchmark.coarse ? 50 : 200) {}

  std::vector<Plot> plots;
  bool is_solid = false; ///< this needs the measurements, and is not for case 3

  void use_steps_per_period(const std::size_t count) { n_steps = count; }

  void run_case(const int number) {
    const std::string file = number == 1 ? "case1a" : "case" + std::to_string(number),
                      name = title + " " + std::to_string(number);
    const Solution run = is_solid ? solve(source("benchmarks/team32/solid.toml"),
                                          benchmark.folder / file, solid_settings_of(number, file))
                                  : solve(source("benchmarks/team32/case.toml"),
                                          benchmark.folder / file, settings_of(number, file));
    Benchmark::report(name + ": Newton iterations a step", run.mean_iterations());
    if (!data)
      return;
    Plot &currents = plots.emplace_back(Plot{name + ": current", "t (s)", "i (A)"});
    const auto compare_current = [&](const std::string &coil, std::size_t column, double sign,
                                     bool is_driven) {
      Values measured = resampled(file + "_i", column_of(file + "_i", column));
      for (double &value : measured)
        value *= sign;
      const Values solved = last_cycle(run[coil + ".current_A"]);
      const std::string label =
          fmt::format("{}: current in the {} winding, RMS error, %", name, coil);
      if (is_driven) {
        benchmark.at_most(label, 100 * rms_error(solved, measured),
                          column == 1 ? targets.current : targets.second_current);
      } else {
        Benchmark::report(label, 100 * rms_error(solved, measured), "shorted");
        compare_peaks(name + ": the shorted winding's peak", solved, measured, "A",
                      targets.shorted_peak);
      }
      add_pair(currents, coil, times(), solved, times(), measured);
    };
    compare_current("left", 1, 1, true);
    if (number >= 3)
      compare_current("right", 2, number == 3 ? -1 : 1, number == 3);
    if (number == 3)
      compare_loci(run);
    else
      compare_limb(run, name, file);
  }

private:
  Words settings_of(const int number, const std::string &file) const {
    const auto voltage = [&](const std::string &nominal, const std::string &columns) {
      return data
                 ? fmt::format("{{file='{}', columns='{}', period=0.1}}",
                               (*data / "team32/measurement" / (file + "_v.dat")).string(), columns)
                 : "'" + nominal + "'";
    };
    const std::array<std::string, 4> nominal = {
        "13.5 * sin(20 * pi * t)", "5.9 * (sin(20 * pi * t) + sin(100 * pi * t))",
        "14.5 * sin(20 * pi * t)", "10.9 * sin(20 * pi * t)"};
    Words settings = {fmt::format("time.steps={}", 2 * n_steps),
                      "regions.core.material='" + material + "'",
                      "coils.left.voltage=" + voltage(nominal[number - 1], "t (s), v (V)"),
                      fmt::format("mesh.parameters.size={}", benchmark.coarse ? 9 : 4)};
    if (number >= 3)
      settings.push_back(
          fmt::format("coils.right={{turns=90, forward='right_inside', backward='right_outside', "
                      "voltage={}, resistance={}}}",
                      number == 3 ? voltage("14.5 * cos(20 * pi * t)", "t (s), -, v (V)") : "0",
                      number == 3 ? 11.42 : 0.37));
    return settings;
  }

  /// The mesh is a quarter of the device, and takes a quarter of each voltage and resistance.
  Words solid_settings_of(const int number, const std::string &file) const {
    const Values t = column_of(file + "_v", 0), v = column_of(file + "_v", 1);
    std::string table = "t (s),v (V)\n";
    for (std::size_t i = 0; i < t.size(); ++i)
      table += fmt::format("{},{}\n", t[i], v[i] / 4);
    const Path voltage = benchmark.folder / (file + "-quarter.csv");
    internal::write_text(voltage, table);
    Words settings = {fmt::format("time.steps={}", 2 * n_steps),
                      "regions.core.material='" + material + "'",
                      "regions.core.stack_normal=[0, 0, 1]",
                      "coils.left.voltage={file='" + voltage.string() + "', period=0.1}"};
    if (number == 4)
      settings.push_back("coils.right={turns=45, regions='right', from='right_inside', "
                         "to='right_outside', voltage=0, resistance=0.0925}");
    return settings;
  }

  Values column_of(const std::string &file, const std::size_t column) const {
    return internal::read_table(*data / "team32/measurement" / (file + ".dat"), {}).numbers(column);
  }

  /// At the times of the steps.
  Values resampled(const std::string &file, const Values &values) const {
    const Values t = column_of(file, 0);
    Values result;
    for (const double time : times())
      result.push_back(internal::interpolate(t, values, time).value);
    return result;
  }

  Values last_cycle(const Values &values) const {
    return {values.end() - static_cast<long>(n_steps), values.end()};
  }

  Values times() const {
    Values result(n_steps);
    for (std::size_t step = 0; step < n_steps; ++step)
      result[step] = 0.1 * static_cast<double>(step + 1) / static_cast<double>(n_steps);
    return result;
  }

  void compare_peaks(const std::string &name, const Values &solved, const Values &measured,
                     const char *const unit, const double target) {
    benchmark.at_most(
        name + ", error, %", 100 * std::abs(peak(solved) / peak(measured) - 1), target,
        fmt::format("{0:.3f} {2} against {1:.3f} {2}", peak(solved), peak(measured), unit));
  }

  static void add_pair(Plot &plot, const std::string &label, const Values &x, const Values &y,
                       const Values &measured_x, const Values &measured_y) {
    const int colour = static_cast<int>(plot.series.size() / 2);
    plot.series.insert(plot.series.end(),
                       {{label, x, y, Series::Style::line, colour},
                        {"measured", measured_x, measured_y, Series::Style::dots, colour}});
  }

  /// The integrator drifts, so a straight line and the mean are taken out. One file's last row is
  /// stray.
  void compare_limb(const Solution &run, const std::string &name, const std::string &file) {
    Values measured = column_of(file + "_c6", 1);
    measured.back() = 2 * measured.end()[-2] - measured.end()[-3];
    const auto n = static_cast<double>(measured.size());
    const double drift = measured.back() - measured.front(),
                 mean = std::accumulate(measured.begin(), measured.end(), 0.0) / n;
    for (std::size_t i = 0; i < measured.size(); ++i)
      measured[i] -= mean + drift * (static_cast<double>(i) / (n - 1) - 0.5);
    const Values solved = last_cycle(run["C6.By_T"]);
    compare_peaks(name + ": peak B at C6", solved, measured, "T", peak_flux_target);
    benchmark.at_most(name + ": B at C6 as timed, RMS error, %",
                      100 * rms_error(solved, resampled(file + "_c6", measured)), targets.flux);
    add_pair(plots.emplace_back(Plot{name + ": B at C6", "t (s)", "B (T)"}), "solved", times(),
             solved, times(), resampled(file + "_c6", measured));
  }

  void compare_loci(const Solution &run) {
    Plot &plot = plots.emplace_back(Plot{"Case 3: loci of B", "Bx (T)", "By (T)"});
    for (const auto &[probe, file] :
         {std::pair<std::string, std::string>("C1", "case3_c1c2"), {"C3", "case3_c3c4"}}) {
      const Values x = last_cycle(run[probe + ".Bx_T"]), y = last_cycle(run[probe + ".By_T"]),
                   measured_x = column_of(file, 0), measured_y = column_of(file, 1);
      Benchmark::report("Case 3: peak Bx at " + probe + " over the measured",
                        peak(x) / peak(measured_x),
                        fmt::format("By {:.2f}", peak(y) / peak(measured_y)));
      add_pair(plot, probe, x, y, measured_x, measured_y);
    }
  }

  Benchmark &benchmark;
  std::optional<Path> data;
  std::string material;
  std::string title; ///< of a case, before its number
  Targets targets;
  std::size_t n_steps;
};

Path steel_from_loops(const Benchmark &benchmark, const Path &data) {
  Words arguments = team32_loops(data);
  for (const std::string &flag : team32_sheets())
    arguments.push_back(flag);
  return fit_stop(benchmark, "steel", arguments).file;
}

} // namespace

void team32_in_3d(Benchmark &benchmark) {
  const auto data = benchmark.data();
  if (!data)
    return;
  const Path steel = steel_from_loops(benchmark, *data);
  std::vector<Plot> plots;
  for (const int number : {1, 4})
    for (const bool is_solid : {false, true}) {
      Trial trial(benchmark, data, steel, is_solid ? "3D, case" : "2D, case", stop_targets);
      trial.is_solid = is_solid;
      trial.use_steps_per_period(50);
      trial.run_case(number);
      plots.insert(plots.end(), trial.plots.begin(), trial.plots.end());
    }
  benchmark.save("team32-3d", plots);
}

void team32(Benchmark &benchmark) {
  const auto data = benchmark.data();
  const auto run_all = [&](const std::string &name, const std::string &material,
                           const std::string &title,
                           const Targets &targets = jiles_atherton_targets) {
    Trial trial(benchmark, data, material, title, targets);
    for (int number = 1; number <= 4; ++number)
      trial.run_case(number);
    benchmark.save(name, trial.plots);
  };
  Benchmark::heading("With the published parameters");
  run_all("team32", "team32", "Case");
  if (!data)
    return;
  Benchmark::heading("With the stop law and sheets, fitted to the Epstein loops alone");
  run_all("team32-stop", steel_from_loops(benchmark, *data), "Stop, case", stop_targets);
  if (benchmark.coarse)
    return;
  Benchmark::heading("With Jiles-Atherton, fitted to the Epstein loops at 0 and 90 degrees");
  const Path fitted = benchmark.folder / "fitted.toml", loops = *data / "team32/material";
  const Outcome outcome =
      run({program("remanence"), "fit", loops / "fimet00.dat", loops / "fimet90.dat", "--skip-loop",
           "12", "--law", "jiles-atherton", "--output", fitted});
  if (outcome.status != 0)
    throw std::runtime_error(outcome.errors);
  run_all("team32-fitted", fitted, "Fitted, case");
}

} // namespace remanence::benchmarks
