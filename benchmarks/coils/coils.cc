// 3D coils of any shape against exact fields, the circular coil, and their axisymmetric twin.

#include "benchmarks/support/benchmark.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace remanence::benchmarks {
namespace {

void check_field(Benchmark &benchmark, const std::string &name, const std::vector<double> &H,
                 const std::vector<double> &exact) {
  benchmark.at_most(name + ", worst error, %", 100 * worst_error(H, exact), 1,
                    fmt::format("{:.2f} % RMS", 100 * rms_error(H, exact)));
}

/// Inside a coaxial return, one ampere makes H = r / (2 pi) in the wire, and 1 / (2 pi r) outside.
Plot straight_wire(Benchmark &benchmark) {
  const double inductance = 0.5 * mu0 / (2 * pi) * (std::log(3.0) + 0.25);
  Plot plot{"A straight wire", "r (m)", "H (A/m)"};
  Series exact{"exact"};
  for (const auto &[name, coil] :
       std::map<std::string, std::string>{{"region", "regions='wire', from='bottom', to='top'"},
                                          {"path", "path=[[0, 0, 0], [0, 0, 0.5]], radius=1"}}) {
    const Path folder = benchmark.folder / "wire";
    const Solution run =
        solve(source("benchmarks/coils/wire.toml"), folder,
              {"coils.wire={turns=1, current=1, " + coil + "}", "regions.wire='air'",
               fmt::format("mesh.parameters.size={}", benchmark.coarse ? 0.25 : 0.125)});
    const Table line = read_csv(folder / "lines.csv");
    exact = {"exact"};
    for (const double r : line.at("x_m"))
      exact.add(r, std::min(r, 1 / r) / (2 * pi));
    plot.series.push_back({name, exact.x, line.at("Hy_A_per_m"), Series::Style::dots});
    check_field(benchmark, "A wire as a " + name + ": H across it", line.at("Hy_A_per_m"), exact.y);
    benchmark.compare("A wire as a " + name + ": linkage, Wb", run["wire.linkage_Wb"][0],
                      inductance, 0.01);
  }
  plot.series.push_back(exact);
  return plot;
}

std::string circle_of(const double radius, const int n_sides) {
  // The polygon encloses the circle's area.
  const double angle = 2 * pi / n_sides, corner = radius * std::sqrt(angle / std::sin(angle));
  std::string points;
  for (int i = 0; i <= n_sides; ++i)
    points +=
        fmt::format("[{}, {}, 0], ", corner * std::cos(i * angle), corner * std::sin(i * angle));
  return "[" + points + "]";
}

/// Of one ampere. A sphere that lets no flux out adds the field that cancels the dipole's there.
double field_on_axis(const double z, const double sphere) {
  const auto up_to = [](const double end) {
    return 50 * end * std::log((2 + std::hypot(2, end)) / (1 + std::hypot(1, end)));
  };
  const double moment = 200 * pi * 7 / 3;
  return up_to(1 - z) + up_to(1 + z) - moment / (2 * pi * std::pow(sphere, 3));
}

void round_coil(Benchmark &benchmark) {
  const auto inductance_of = [&](const std::string &name, Words settings,
                                 const double sphere = 12) {
    const Path folder = benchmark.folder / "round";
    settings.insert(settings.end(),
                    {"regions.winding='air'",
                     fmt::format("mesh.parameters.size={}", benchmark.coarse ? 0.5 : 0.25)});
    const Solution run = solve(source("benchmarks/coils/round.toml"), folder, settings);
    const Table line = read_csv(folder / "lines.csv");
    const double current = run["coil.current_A"][0];
    std::vector<double> exact = line.at("z_m");
    std::transform(exact.begin(), exact.end(), exact.begin(),
                   [&](double z) { return current * field_on_axis(z, sphere); });
    check_field(benchmark, "A loop as a " + name + ": H on its axis", line.at("Hz_A_per_m"), exact);
    return run["coil.linkage_Wb"][0] / current;
  };
  const double circular = inductance_of(
      "circular coil",
      {"coils.coil={current=1, turns=200, inner_radius=1, outer_radius=2, height=2}"});
  const auto check = [&](const std::string &name, const Words &settings, const double sphere = 12) {
    benchmark.compare("A loop as a " + name + ": inductance against the circular coil's, H",
                      inductance_of(name, settings, sphere), circular, 0.01);
  };
  check("region", {});
  check("path",
        {"coils.coil={current=1, turns=200, width=1, height=2, path=" + circle_of(1.5, 48) + "}"});
  check("region, on a voltage, in open space",
        {"mesh.parameters.rim=3.1", "boundaries.outer='open'",
         "coils.coil={turns=100, regions='winding', voltage=1, resistance=0}"},
        HUGE_VAL);
}

/// The solid is a quarter of what the cross-section stands for, at a quarter of the voltage.
Plot voltage_step(Benchmark &benchmark) {
  const Path input = source("benchmarks/devices/rod.toml");
  const std::string time = fmt::format("time={{end=0.004, steps={}}}", benchmark.coarse ? 6 : 20);
  const Solution twin =
      solve(input, benchmark.folder / "twin",
            {time, "coils.coil={turns=100, forward='winding', voltage=60, resistance=1}"});
  Plot plot{"A step of voltage on a hysteretic rod", "t (s)", "i (A)"};
  plot.series = {{"axisymmetric", twin["t_s"], twin["coil.current_A"]}};
  std::map<std::string, std::string> coils = {
      {"region", "turns=100, regions='winding', from='start', to='finish'"}};
  if (!benchmark.coarse)
    coils["circular coil"] =
        "turns=200, axis=[0, 1, 0], inner_radius=0.015, outer_radius=0.025, height=0.04";
  for (const auto &[name, coil] : coils) {
    const Solution run =
        solve(input, benchmark.folder / "step",
              {time, "mesh.geometry=3d",
               fmt::format("mesh.parameters={{solid=1, size={}}}", benchmark.coarse ? 0.5 : 0.25),
               "coils.coil={voltage=15, resistance=0.25, " + coil + "}"});
    benchmark.at_most("A voltage step on a " + name + ": current against the twin's, %",
                      100 * worst_error(run["coil.current_A"], twin["coil.current_A"]), 1,
                      fmt::format("{:.1f} Newton iterations a step, and the twin {:.1f}",
                                  run.mean_iterations(), twin.mean_iterations()));
    plot.series.push_back({"3D, " + name, run["t_s"], run["coil.current_A"], Series::Style::dots});
  }
  return plot;
}

} // namespace

void coils(Benchmark &benchmark) {
  const Plot wire = straight_wire(benchmark);
  round_coil(benchmark);
  benchmark.save("coils", {wire, voltage_step(benchmark)});
}

} // namespace remanence::benchmarks
