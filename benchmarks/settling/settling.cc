// The period that time.settle reports, against the end of a long run without it.

#include "benchmarks/support/benchmark.h"

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

constexpr std::size_t steps_of_period = 32;
constexpr double settling_tolerance = 1e-3;
/// The offset that is left may be as large as that, and two periods may differ by as much again.
constexpr double settled_error = 2 * settling_tolerance;
constexpr double most_periods = 12;

struct Transformer {
  std::string name;
  Words settings;
  std::size_t n_plain_periods; ///< for the reference
};

Words core_of(const std::string &table) {
  Words settings;
  for (const char *region : {"limb", "bracket", "foot", "gap"})
    settings.push_back(fmt::format("regions.{}={}", region, table));
  return settings;
}

/// Counted from 1.
std::vector<double> period_of(const std::vector<double> &column, const std::size_t number) {
  const auto end = column.begin() + static_cast<std::ptrdiff_t>(number * steps_of_period);
  return {end - steps_of_period, end};
}

double power_of(const Solution &run) {
  double sum = 0;
  for (const double watts : run.summary.at("loss_W"))
    sum += watts;
  return sum;
}

void check_transformer(Benchmark &benchmark, const Transformer &transformer) {
  const auto run_with = [&](Words settings) {
    settings.insert(settings.end(), transformer.settings.begin(), transformer.settings.end());
    return solve(source("benchmarks/settling/case.toml"), benchmark.folder / "out", settings);
  };
  const std::size_t n_plain = transformer.n_plain_periods;
  const Solution settled = run_with({fmt::format("time.settle={}", settling_tolerance)}),
                 plain = run_with({fmt::format("time.end={}", 0.02 * static_cast<double>(n_plain)),
                                   fmt::format("time.steps={}", n_plain * steps_of_period)});
  const std::size_t n_periods = settled.summary.at("settled").at("period");
  const auto error_in = [&](const Solution &run, const std::size_t number) {
    double worst = 0;
    for (const char *column : {"primary.current_A", "primary.linkage_Wb"})
      worst = std::max(
          worst, worst_error(period_of(run[column], number), period_of(plain[column], n_plain)));
    return worst;
  };
  std::size_t n_needed = 1;
  while (error_in(plain, n_needed) > settled_error)
    ++n_needed;

  const std::string &name = transformer.name;
  Benchmark::heading(name);
  benchmark.at_most(name + ": periods", static_cast<double>(n_periods), most_periods,
                    fmt::format("{} without time.settle", n_needed));
  benchmark.at_most(name + ": the reference's drift in its last tenth",
                    error_in(plain, n_plain - n_plain / 10), settled_error / 10);
  benchmark.at_most(name + ": error in current and linkage", error_in(settled, n_periods),
                    settled_error);
  benchmark.compare(name + ": loss, W", power_of(settled), power_of(plain), settled_error);
}

} // namespace

void settling(Benchmark &benchmark) {
  const auto voltage = [](const std::string &expression) {
    return "coils.primary.voltage='" + expression + "'";
  };
  const std::string uneven = "350 * sin(100 * pi * t) + 220 * cos(200 * pi * t + 0.7)";
  if (benchmark.coarse)
    return check_transformer(
        benchmark,
        {"Second harmonic and DC", {voltage(uneven + " + 2"), "coils.primary.resistance=20"}, 50});

  Words solid = core_of("{material='../../examples/iron_loss/steel.toml', conductivity=2e4}");
  solid.insert(solid.end(), {voltage(uneven), "coils.primary.resistance=10"});
  Words faint = core_of("'steel'");
  faint.insert(
      faint.end(),
      {"materials.steel={law='jiles-atherton', Ms=1.28e6, a=70, k=100, c=0.4, alpha=1.6e-4}",
       voltage("0.43 * (" + uneven + ")"), "coils.primary.resistance=200"});
  for (const Transformer &transformer : std::vector<Transformer>{
           {"Sine", {}, 300},
           {"Second harmonic", {voltage(uneven), "coils.primary.resistance=10"}, 600},
           {"Sine and DC", {voltage("440 * sin(100 * pi * t) + 0.2")}, 200},
           {"Square wave, with a load",
            {voltage("280 * sign(sin(100 * pi * t + 0.3))"), "coils.primary.resistance=10",
             "coils.secondary={turns=100, forward='secondary', voltage=0, resistance=300}"},
            300},
           {"Conducting core", solid, 600},
           {"Jiles-Atherton at 0.6 T", faint, 300}})
    check_transformer(benchmark, transformer);
}

} // namespace remanence::benchmarks
