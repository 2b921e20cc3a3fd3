// What memory costs: the gapped core with each law, against the same with a plain curve.

#include "benchmarks/iron_loss/steels.h"
#include "benchmarks/speed/steels.h"

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

std::string profile_of(const Solution &solution) {
  const auto &times = solution.summary.at("time_s");
  return fmt::format("{:.2f} iterations a step; laws {:.1f} s, linear solves {:.1f} s",
                     solution.mean_iterations(), times.at("laws").get<double>(),
                     times.at("linear_solves").get<double>());
}

} // namespace

void overhead(Benchmark &benchmark) {
  const std::string mesh =
      make_mesh(source("meshes/gapped_core.geo"), 2,
                {"lc", benchmark.coarse ? "0.008" : "0.000403"}, benchmark.folder / "core.msh");
  const auto solve_with = [&](const std::string &name, const std::string &steel) {
    // From the demagnetised state to one peak and on to the other, at 100 steps a period.
    Solution solution = solve(source("benchmarks/gapped_core/case.toml"), benchmark.folder / name,
                              {mesh, "output.energy=false", "time={end=0.015, steps=75}",
                               "coils.primary.current='8 * sin(100 * pi * t)'", steel});
    Benchmark::report("Seconds with " + name, solution.seconds, profile_of(solution));
    return solution;
  };

  for (const auto &[law, steel, curve] :
       {std::tuple("jiles-atherton", std::string("materials.steel.law='jiles-atherton'"),
                   anhysteretic_steel()),
        std::tuple("hodgdon", hodgdon_steel(), anhysteretic_hodgdon_steel())}) {
    Benchmark::heading(law);
    const Solution with = solve_with(law, steel);
    const Solution without = solve_with(std::string(law) + "-curve", curve);
    // The two must be the same problem but for the lag that memory brings.
    const double lag = 1 - peak(with["primary.linkage_Wb"]) / peak(without["primary.linkage_Wb"]);
    benchmark.at_least("Peak linkage below the curve's, %", 100 * lag, 0);
    benchmark.at_most("Peak linkage below the curve's, %", 100 * lag, 10);
    Benchmark::speed("Time with memory over time without", with.seconds / without.seconds,
                     {-Range::unbounded, 1.5},
                     fmt::format("{} nodes", with.summary.at("unknowns").dump()));
  }

  Benchmark::heading("stop, against the normal curve that it was fitted to");
  const Solution plain =
      solve_with("stop-curve", "materials.steel={law='curve', table='" +
                                   source("examples/iron_loss/curve.csv").string() + "'}");
  const Path laminated = sample_steel(benchmark).file;
  for (const auto &[name, steel] :
       {std::pair("stop", without_sheets(laminated)), std::pair("stop-sheets", laminated)}) {
    const Solution with = solve_with(name, "regions.core='" + steel.string() + "'");
    benchmark.compare(fmt::format("Peak linkage with {} against the curve's, Wb", name),
                      peak(with["primary.linkage_Wb"]), peak(plain["primary.linkage_Wb"]), 0.01);
    Benchmark::speed("Time with memory over time without", with.seconds / plain.seconds,
                     {-Range::unbounded, 1.3});
  }
}

} // namespace remanence::benchmarks
