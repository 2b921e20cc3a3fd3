// The sheets' effect against the exact linear sheet, and against a resolved sheet of steel.

#include "benchmarks/laws/points.h"
#include "benchmarks/sheets/resolved_sheet.h"
#include "benchmarks/support/benchmark.h"
#include "material/core/root.h"
#include "material/effects/sheet.h"
#include "material/loops/loop.h"

#include <remanence/constants.h>
#include <remanence/material.h>

#include <fmt/format.h>

#include <ctime>

namespace remanence::benchmarks {
namespace {

constexpr double thickness = 0.5e-3, resistivity = 5e-7, linear_mu_r = 5000;

std::shared_ptr<const Law> in_sheets(const Material &material, Parameters keys = {}) {
  keys.insert({{"thickness", thickness}, {"resistivity", resistivity}});
  keys.insert(material.parameters.begin(), material.parameters.end());
  return make_law({material.law, keys});
}

/// At which the linear sheet is so many skin depths thick.
double frequency_at(const double depths) {
  return resistivity * std::pow(depths / thickness, 2) / (pi * mu0 * linear_mu_r);
}

std::complex<double> exact_H_per_B(const double depths) {
  const std::complex<double> x(depths / 2, depths / 2);
  return x / std::tanh(x) / (mu0 * linear_mu_r);
}

void linear_sheet(Benchmark &benchmark) {
  Benchmark::heading("A linear sheet at 1 T: loss in J/m^3, against the exact one");
  const Material linear = {"linear", {{"mu_r", linear_mu_r}}};
  for (const double depths : {0.5, 2.0, 4.0, 8.0}) {
    const double exact = pi * exact_H_per_B(depths).imag(), frequency = frequency_at(depths);
    benchmark.compare(fmt::format("{} skin depths thick", depths),
                      internal::run_b_cycles(in_sheets(linear), 1, 0, frequency).figures.loss,
                      exact, 0.01);
    benchmark.compare(fmt::format("{} skin depths thick, resolved", depths),
                      ResolvedSheet{make_law(linear), thickness, resistivity}.loss(1, frequency),
                      exact, 0.01);
  }
  const internal::Ladder ladder(internal::classical_drag(thickness, resistivity), linear_mu_r);
  const auto excess_error = [&](const double depths) {
    const std::complex<double> exact = exact_H_per_B(depths),
                               result =
                                   ladder.H_per_B(frequency_at(depths)) + 1 / (mu0 * linear_mu_r);
    return std::max(std::abs(result / exact - 1.0), std::abs(result.imag() / exact.imag() - 1)) -
           0.01;
  };
  Benchmark::report("Skin depths up to which H and loss are within 1 %",
                    internal::root_between(excess_error, 1, 20, 1e-6));
}

void steel_sheet(const Benchmark &benchmark, const Material &steel) {
  Benchmark::heading("A sheet of hysteretic steel: loss over the resolved sheet's, less 1, in %");
  const ResolvedSheet resolved{make_law(steel), thickness, resistivity};
  const auto usual = in_sheets(steel), no_skin = in_sheets(steel, {{"skin_share", 0}}),
             all_skin = in_sheets(steel, {{"skin_share", 1}});
  const auto percent = [](const double x, const double y) { return 100 * (x / y - 1); };
  Plot plot{"Loss against a resolved sheet", "Peak B (T)", "Difference (%)"};
  for (const double frequency :
       benchmark.coarse ? std::vector{50.0, 2000.0} : std::vector{50.0, 400.0, 1000.0, 2000.0}) {
    Series &series = plot.series.emplace_back(Series{fmt::format("{} Hz", frequency)});
    for (const double peak : {0.3, 0.7, 1.1, 1.5}) {
      const double reference = resolved.loss(peak, frequency);
      const auto difference = [&](const std::shared_ptr<const Law> &law) {
        return percent(internal::run_b_cycles(law, peak, 0, frequency).figures.loss, reference);
      };
      series.add(peak, difference(usual));
      Benchmark::report(fmt::format("{} Hz, {} T", frequency, peak), series.y.back(),
                        fmt::format("of {:.4g} J/m^3; {:+.1f} with skin_share = 0, {:+.1f} with 1",
                                    reference, difference(no_skin), difference(all_skin)));
    }
  }
  ResolvedSheet finer = resolved;
  finer.n_layers *= 2;
  finer.n_steps *= 2;
  Benchmark::report("The reference, against twice the layers and steps",
                    percent(resolved.loss(1.5, 2000), finer.loss(1.5, 2000)),
                    "at 2000 Hz and 1.5 T");
  Benchmark::report("skin_mu_r", internal::usual_skin(resolved.law).mu_r, "the default");
  benchmark.save("sheets", {plot}, 1);
}

/// CPU time for a cycle of 100 steps at 50 Hz, round ellipses of many sizes.
double time_of_cycle(const Law &law, const internal::Driver given, const double peak) {
  constexpr std::size_t n_points = 264; // whole packs, but no power of two to upset the cache
  constexpr int n_steps = 100;
  Points points(law, 2, n_points);
  points.time_step = 0.02 / n_steps;
  const std::clock_t start = std::clock();
  for (int step = 1; step <= n_steps; ++step) {
    const double x = peak * std::sin(2 * pi * step / n_steps),
                 y = 0.2 * peak * std::cos(2 * pi * step / n_steps);
    for (std::size_t point = 0; point < n_points; ++point) {
      points.field[point] = x * static_cast<double>(point + 1) / n_points;
      points.field[n_points + point] = y * static_cast<double>(point + 1) / n_points;
    }
    points.evaluate(law, given, internal::widest_supported());
    if (std::count(points.status.begin(), points.status.end(), Status::failed) != 0)
      throw ConvergenceError("a point failed while it was timed");
    points.commit();
  }
  return static_cast<double>(std::clock() - start);
}

void speed(const Material &steel) {
  Benchmark::heading("Time of an update in 2D, over the plain law's, with no warm start");
  Parameters keys = {{"excess", 0.5}, {"excess_rise", 0.2}, {"eddy_rise", 0.1}};
  const auto plain = make_law(steel), sheets = in_sheets(steel, keys);
  keys["stacking_factor"] = 0.96;
  const auto stack = in_sheets(steel, keys);
  const auto ratio = [&](const Law &law, const internal::Driver given, const double peak) {
    double own = HUGE_VAL, reference = HUGE_VAL;
    for (int run = 0; run < 5; ++run) {
      own = std::min(own, time_of_cycle(law, given, peak));
      reference = std::min(reference, time_of_cycle(*plain, given, peak));
    }
    return own / reference;
  };
  Benchmark::report("H from B", ratio(*sheets, internal::Driver::B, 1.5));
  Benchmark::report("H from B, with a stacking factor", ratio(*stack, internal::Driver::B, 1.5));
  Benchmark::report("B from H", ratio(*sheets, internal::Driver::H, 1000));
}

} // namespace

void sheets(Benchmark &benchmark) {
  const Material steel = read_material("team32");
  linear_sheet(benchmark);
  steel_sheet(benchmark, steel);
  speed(steel);
}

} // namespace remanence::benchmarks
