// Other people's measurements, through the command itself.

#include "benchmarks/fitting/fitting.h"

#include "material/core/interpolation.h"
#include "material/fit/data_sheet.h"

#include <remanence/lin_loops.h>

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

nlohmann::json run_fit(const Benchmark &benchmark, const std::string &name, Words arguments,
                       double &seconds) {
  arguments.insert(arguments.begin(), {program("remanence"), "fit", "--json", "--output",
                                       benchmark.folder / (name + ".toml"), "--plot",
                                       benchmark.folder / (name + ".svg")});
  const Outcome outcome = run(arguments);
  if (outcome.status != 0)
    throw std::runtime_error(outcome.errors);
  seconds = outcome.seconds;
  return nlohmann::json::parse(outcome.output);
}

double percent_of_peak(const nlohmann::json &result) {
  return 100 * result.at("rms_error_T").get<double>() / result.at("largest_B_T").get<double>();
}

/// Judges each figure of the largest loop, and gives the worst of any loop beside it.
void judge_figures(Benchmark &benchmark, const std::string &name, const nlohmann::json &result) {
  constexpr double target_percent = 5;
  for (const auto &[label, key] :
       {std::pair("Hc", "coercivity_A_per_m"), std::pair("Br", "remanence_T"),
        std::pair("area", "loss_J_per_m3")}) {
    std::vector<double> errors;
    for (const nlohmann::json &loop : result.at("loops"))
      errors.push_back(
          100 *
          (loop.at(key).at("model").get<double>() / loop.at(key).at("data").get<double>() - 1));
    benchmark.at_most(fmt::format("{}: {}, error, %", name, label), std::abs(errors.back()),
                      target_percent,
                      fmt::format("too {}; the worst loop is {:.0f} % off",
                                  errors.back() < 0 ? "low" : "high", peak(errors)));
  }
}

double B_on(const Curve &falling, const double H) {
  return internal::interpolate(falling.H, falling.B, H, std::greater<>()).value;
}

void lin_prediction(const Benchmark &benchmark, const Path &file) {
  Benchmark::heading("Lin's loops for fimet00, from its first 11 tips and one coercivity: RMS "
                     "error, % of each tip");
  std::vector<MeasuredLoop> measured = read_measurement(file).loops;
  measured.pop_back();
  Curve tips;
  for (const MeasuredLoop &loop : measured) {
    tips.H.push_back(loop.amplitude);
    tips.B.push_back(loop.falling.B.front());
  }
  const std::vector<MeasuredLoop> made =
      lin_loops(tips, internal::reference_points(measured.back()).at("Hci"), tips.H);
  Plot plot{"Lin's construction against fimet00", "H (A/m)", "B (T)"};
  for (std::size_t i = 0; i < made.size(); ++i) {
    std::vector<double> predicted;
    for (const double H : measured[i].falling.H)
      predicted.push_back(B_on(made[i].falling, H));
    const auto error = [&](const char *key) {
      return 100 * (internal::reference_points(made[i]).at(key) /
                        internal::reference_points(measured[i]).at(key) -
                    1);
    };
    Benchmark::report(
        fmt::format("Tip at {:.2f} T", tips.B[i]),
        100 * rms_error(predicted, measured[i].falling.B),
        fmt::format("Hc {:+.0f} %, Br {:+.0f} %, area {:+.0f} %", error("Hc"), error("Br"),
                    100 * (internal::loop_area(made[i]) / internal::loop_area(measured[i]) - 1)));
    if (i % 2 == 0 && i < 7)
      plot.series.insert(plot.series.end(), {{i == 0 ? "measured" : "", measured[i].falling.H,
                                              measured[i].falling.B, Series::Style::dots, 5},
                                             {i == 0 ? "constructed" : "", made[i].falling.H,
                                              made[i].falling.B, Series::Style::line, 1}});
  }
  benchmark.save("lin", {plot});
}

} // namespace

void measured_fits(Benchmark &benchmark) {
  const auto data = benchmark.data();
  if (!data)
    return;
  struct Set {
    Path file;
    Words flags;
    /// For each law, in %: this fitter's own recorded result, rounded up. No least is known.
    std::array<double, 2> rms_limits;
  };
  const std::array<std::string, 2> laws = {"jiles-atherton", "hodgdon"};
  const std::vector<Set> sets = {
      {"loops/szewczyk/MnZn_ferrite.csv", {}, {1.57, 0.63}},
      {"loops/szewczyk/M130_27s.csv", {}, {2.38, 3.48}},
      {"loops/szewczyk/amorphous.csv", {}, {0.31, 0.84}},
      {"loops/modelica/M400_50A.csv", {"--max-field", "5 kA/m"}, {2.97, 1.42}},
      {"team32/material/fimet00.dat", {"--skip-loop", "12"}, {4.05, 4.95}}};
  for (std::size_t law = 0; law < laws.size(); ++law) {
    Benchmark::heading("Measured loops, " + laws[law] +
                       ": B of all loops, and the figures of the largest");
    for (const Set &set : sets) {
      const std::string name = set.file.stem().string() + "-" + laws[law];
      Words arguments = set.flags;
      arguments.insert(arguments.end(), {*data / set.file, "--law", laws[law]});
      double seconds = 0;
      const nlohmann::json result = run_fit(benchmark, name, arguments, seconds);
      benchmark.at_most(name + ": RMS error, % of the largest B", percent_of_peak(result),
                        set.rms_limits[law], fmt::format("{:.1f} s", seconds));
      judge_figures(benchmark, name, result);
    }
    if (benchmark.coarse)
      return;
  }
  lin_prediction(benchmark, *data / "team32/material/fimet00.dat");
}

} // namespace remanence::benchmarks
