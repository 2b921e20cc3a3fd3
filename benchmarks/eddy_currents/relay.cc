// examples/relay does what its comment says.

#include "benchmarks/eddy_currents/eddy_currents.h"

namespace remanence::benchmarks {
namespace {

constexpr double spring = 10, switched_off = 10; // N and ms

Series pull_on_armature(const Benchmark &benchmark, const std::string &label, Words settings) {
  if (benchmark.coarse)
    settings.insert(settings.end(), {"mesh.parameters.n=2", "time.steps=80"});
  const Solution run =
      solve(source("examples/relay/case.toml"), benchmark.folder / "relay", settings);
  Series pull{label};
  for (std::size_t row = 0; row < run["t_s"].size(); ++row)
    pull.add(1e3 * run["t_s"][row], -run["armature.Fy_N"][row]);
  return pull;
}

/// In ms, to the first step at which the spring is the stronger.
double release_delay(const Series &pull) {
  const auto weak =
      std::find_if(pull.y.begin(), pull.y.end(), [](double force) { return force < spring; });
  return weak == pull.y.end() ? HUGE_VAL : pull.x[weak - pull.y.begin()] - switched_off;
}

} // namespace

Plot relay(Benchmark &benchmark) {
  Benchmark::heading("The relay of examples/relay, against a spring of 10 N");
  const std::string shim = "mesh.parameters.gap=0.1";
  const Series closed = pull_on_armature(benchmark, "gap of 0.01 mm", {}),
               shimmed = pull_on_armature(benchmark, "0.1 mm", {shim}),
               insulating = pull_on_armature(benchmark, "0.1 mm, no eddy currents",
                                             {shim, "regions.yoke.conductivity=0",
                                              "regions.armature.conductivity=0",
                                              "regions.slug.conductivity=0"});
  Benchmark::report("Pull with the current on, N", closed.y.front());
  benchmark.at_least("Pull of the remanence, N", closed.y.back(), spring);
  benchmark.at_most("Its fall in the last tenth of the run, %",
                    100 * (closed.y[closed.y.size() * 9 / 10] / closed.y.back() - 1), 1);
  benchmark.at_most("The remanence's pull with a shim, N", shimmed.y.back(), spring);
  benchmark.at_least("Delay of the release with a shim, ms", release_delay(shimmed), 30);
  benchmark.at_most("The same without eddy currents, ms", release_delay(insulating),
                    1.01 * closed.x.front(), "one step");
  const Series limit{
      "spring", {closed.x.front(), closed.x.back()}, {spring, spring}, Series::Style::dashed};
  return {"A relay's current is cut at 10 ms",
          "t (ms)",
          "pull on the armature (N)",
          {closed, shimmed, insulating, limit},
          true};
}

} // namespace remanence::benchmarks
