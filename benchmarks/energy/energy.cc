// The power balance in each geometry, and energy and inductance against other ways to them.

#include "benchmarks/support/benchmark.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <cmath>

namespace remanence::benchmarks {
namespace {

constexpr double balance_target = 0.5; // %

std::string mesh_with(const std::string &keys) {
  return "mesh={file='" + source("meshes/small_core.geo").string() + "', unit='mm', " + keys + "}";
}

/// For the core, in place of its sheets.
Words steel_of(const std::string &keys) {
  return {"materials.steel={" + keys + "}", "regions.limb='steel'", "regions.bracket='steel'",
          "regions.foot='steel'", "regions.gap='steel'"};
}

/// What turns core.toml into 3D, but for the coil's drive.
Words solid_core() {
  return {fmt::format("regions={{limb='{0}', bracket='{0}', foot='{0}', gap='{0}', air='air'}}",
                      source("examples/iron_loss/steel.toml").string()),
          mesh_with("geometry='3d', parameters={n=1, solid=1, wound=1}"),
          "boundaries.back='flux-parallel'",
          "coils.primary={turns=100, regions='winding', from='start', to='back'}"};
}

void check_balance(Benchmark &benchmark, const std::string &name, const Solution &run) {
  const nlohmann::json &terms = run.summary.at("balance_J");
  std::string shares;
  for (const char *term : {"copper", "eddy", "hysteresis", "stored"})
    shares += fmt::format("{}{} {:.0f} %", shares.empty() ? "" : ", ", term,
                          100 * terms.at(term).get<double>() / terms.at("source").get<double>());
  benchmark.at_most(name + ": imbalance, %", 100 * run.summary.at("imbalance").get<double>(),
                    balance_target, shares);
}

void balances(Benchmark &benchmark) {
  const Path core = source("benchmarks/energy/core.toml"), folder = benchmark.folder / "core";
  const std::map<std::string, Words> geometries = {
      {"Planar", {}},
      {"Axisymmetric",
       {mesh_with("geometry='axisymmetric', parameters={n=4}"),
        "coils.primary.voltage='13.8 * cos(2 * pi * 50 * t)'"}},
      {"3D", joined(solid_core(), {"coils.primary.voltage='4.4 * cos(2 * pi * 50 * t)'",
                                   "coils.primary.resistance=2"})}};
  for (const auto &[name, settings] : geometries) {
    const Solution run = solve(core, folder, settings);
    check_balance(benchmark, name + ", sheets on a voltage", run);
    // The balance holds whatever a law calls its loss, but then the stored energy would drift.
    const nlohmann::json &power = run.summary.at("balance_W");
    benchmark.at_most(name + ": stored in the second period, % of its iron loss",
                      100 * std::abs(power.at("stored").get<double>()) /
                          (power.at("eddy").get<double>() + power.at("hysteresis").get<double>()),
                      balance_target);
    if (benchmark.coarse)
      continue;
    for (const int n_steps : {25, 50, 200})
      Benchmark::report(
          fmt::format("{}: imbalance at {} steps a period, %", name, n_steps),
          100 * solve(core, folder, joined(settings, {fmt::format("time.steps={}", 2 * n_steps)}))
                    .summary.at("imbalance")
                    .get<double>());
  }
  check_balance(benchmark, "Jiles-Atherton on a current",
                solve(source("benchmarks/exact/ring.toml"), folder, {"time.steps=250"}));
  check_balance(
      benchmark, "A hysteretic sphere in a field, round an axis",
      solve(source("benchmarks/exact/ball.toml"), folder,
            {"mesh.geometry='axisymmetric'", "mesh.parameters.n=4", "regions.ball='team32'",
             "boundaries.outer.B=[0, '0.1 + 0.4 * sin(2 * pi * t)']", "time={end=1, steps=100}"}));
}

void solid_conductors(Benchmark &benchmark) {
  const Path wire = source("benchmarks/eddy_currents/wire.toml"),
             folder = benchmark.folder / "solid";
  const std::string time = "time={end=0.0005, steps=100}";
  check_balance(benchmark, "A solid wire on a current",
                solve(wire, folder, {time, "mesh.order=1"}));
  check_balance(benchmark, "A solid wire on a voltage",
                solve(wire, folder,
                      {time, "mesh.order=1",
                       "coils.wire={turns=1, forward='wire', resistance=0.002, voltage='sin(4000 * "
                       "pi * t)'}"}));
  if (benchmark.coarse)
    return;
  const Path relay = source("examples/relay/case.toml");
  check_balance(benchmark, "The relay, cut within a step", solve(relay, folder));
  check_balance(benchmark, "The relay, cut over 50 steps",
                solve(relay, folder,
                      {"mesh.order=1", "time={end=0.03, steps=150}",
                       "coils.coil.current='t < 0.01 ? 0.1 * cos(50 * pi * t)^2 : 0'"}));
}

/// In ring.toml, Ampere's law fixes H whatever the iron does.
void linear_ring(Benchmark &benchmark) {
  const double in_wire = (60 - 48 + 16 * std::log(2.0)) / 144,
               inductance = 12 * mu0 / (2 * pi) *
                            (in_wire + std::log(10.0 / 4) + 50 * std::log(2.0) + std::log(1.2));
  const Solution run =
      solve(source("benchmarks/exact/ring.toml"), benchmark.folder / "ring",
            {"materials.steel={law='linear', mu_r=50}", "mesh.order=2", "coils.wire.current=3",
             "time={end=1, steps=1}", "output.inductances=true"});
  benchmark.compare("A linear ring: energy, J", run["energy_J"][0], 4.5 * inductance, 1e-3);
  benchmark.compare("A linear ring: incremental inductance, H",
                    run["wire.incremental_inductance_H"][0], inductance, 1e-3);
}

/// One long step into saturation, against the curve of linkage and current in many short ones.
void saturated_core(Benchmark &benchmark, const std::string &name, const Words &geometry) {
  constexpr int n_steps = 100;
  const Words settings =
      joined(geometry, steel_of("law='curve', table='" +
                                source("examples/iron_loss/curve.csv").string() + "'"));
  const auto solve_with = [&](const std::string &current, const int steps) {
    return solve(source("benchmarks/energy/core.toml"), benchmark.folder / "core",
                 joined(settings, {"coils.primary.current='" + current + "'",
                                   fmt::format("time={{end={}, steps={}}}", steps, steps),
                                   "output.inductances=true"}));
  };
  // The current rises as a cube, to resolve the knee, and passes 3 A by one step.
  const Solution curve = solve_with(fmt::format("3 * (t / {})^3", n_steps), n_steps + 1),
                 point = solve_with("3", 1);
  const std::vector<double> &i = curve["primary.current_A"], &linkage = curve["primary.linkage_Wb"];
  double coenergy = i[0] * linkage[0] / 2;
  for (int n = 1; n < n_steps; ++n)
    coenergy += (i[n] - i[n - 1]) * (linkage[n] + linkage[n - 1]) / 2;
  benchmark.compare(name + ", saturated: coenergy, J", point["coenergy_J"][0], coenergy, 0.005);
  benchmark.compare(name + ", saturated: energy, J", point["energy_J"][0],
                    3 * linkage[n_steps - 1] - coenergy, 0.005);
  benchmark.compare(
      name + ", saturated: incremental inductance, H", point["primary.incremental_inductance_H"][0],
      (linkage[n_steps] - linkage[n_steps - 2]) / (i[n_steps] - i[n_steps - 2]), 0.005,
      fmt::format("the apparent is {:.3g}", point["primary.apparent_inductance_H"][0]));
}

} // namespace

void energy(Benchmark &benchmark) {
  balances(benchmark);
  solid_conductors(benchmark);
  linear_ring(benchmark);
  saturated_core(benchmark, "Planar", {"coils.primary={turns=100, forward='primary'}"});
  saturated_core(benchmark, "3D", solid_core());
}

} // namespace remanence::benchmarks
