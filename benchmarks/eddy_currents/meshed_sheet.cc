// One sheet of hysteretic steel under a sine in its mean B, three ways: meshed with a conductivity;
// as the sheets' effect at one point; and by finite volumes, which share no code with either.

#include "benchmarks/eddy_currents/eddy_currents.h"
#include "benchmarks/sheets/resolved_sheet.h"
#include "material/loops/loop.h"

#include <remanence/material.h>

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

constexpr double thickness = 0.5e-3, resistivity = 5e-7;

/// In J/m^3, of the third cycle.
double meshed_loss(const Benchmark &benchmark, const double peak, const double frequency) {
  const Solution run = solve(
      source("benchmarks/eddy_currents/slab.toml"), benchmark.folder / "sheet",
      {fmt::format("mesh.parameters={{thickness={}, start=0, n=24, grading=1}}", 1e3 * thickness),
       fmt::format("regions.plate={{material='team32', axis=[0, 1], conductivity={}}}",
                   1 / resistivity),
       fmt::format("boundaries.faces.B=[0, '{}*sin(2*pi*{}*t)']", peak, frequency),
       fmt::format("time={{end={}, steps={}, period={}}}", 3 / frequency,
                   benchmark.coarse ? 450 : 1200, 1 / frequency)});
  return loss_power(run, "plate") / frequency / (thickness * thickness / 10);
}

} // namespace

Plot meshed_sheet(Benchmark &benchmark) {
  Benchmark::heading("A meshed sheet of hysteretic steel: loss in J/m^3 against finite volumes");
  Material steel = read_material("team32");
  const ResolvedSheet resolved{make_law(steel), thickness, resistivity};
  steel.parameters.insert({{"thickness", thickness}, {"resistivity", resistivity}});
  const auto model = make_law(steel);
  Plot plot{
      "The thickness model against a meshed sheet", "f (Hz)", "difference in loss (%)", {}, true};
  for (const double peak : benchmark.coarse ? std::vector{1.1} : std::vector{0.3, 0.7, 1.1, 1.5}) {
    Series &series = plot.series.emplace_back(Series{fmt::format("{} T", peak)});
    for (const double frequency : benchmark.coarse
                                      ? std::vector{50.0, 2000.0}
                                      : std::vector{50.0, 200.0, 400.0, 1000.0, 2000.0}) {
      const double meshed = meshed_loss(benchmark, peak, frequency),
                   modelled = internal::run_b_cycles(model, peak, 0, frequency).figures.loss;
      series.add(frequency, 100 * (modelled / meshed - 1));
      benchmark.compare(fmt::format("{} T, {} Hz", peak, frequency), meshed,
                        resolved.loss(peak, frequency), 0.01);
      Benchmark::report("  the thickness model over the mesh, less 1, in %", series.y.back());
    }
  }
  return plot;
}

} // namespace remanence::benchmarks
