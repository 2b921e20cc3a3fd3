// 3D and circuits, against the point law, the axisymmetric solver and the balance of energy.

#include "benchmarks/support/benchmark.h"

#include "material/core/small_vector.h"

#include <remanence/constants.h>
#include <remanence/material.h>
#include <remanence/material_point.h>

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

/// Steps a point to where H + M / 3 is the applied field.
void settle(MaterialPoint &point, const internal::Vector<2> &applied) {
  using namespace internal;
  Vector<2> H{{point.H()[0] + 1, point.H()[1] + 1}};
  for (int iteration = 0; iteration < 400; ++iteration) {
    MaterialPoint trial = point;
    const MaterialPoint::Field B = trial.apply_h({H[0], H[1]});
    const Vector<2> miss =
        make_vector<2>([&](int i) { return (2 * H[i] + B[i] / mu0) / 3 - applied[i]; });
    if (norm(miss) < 1e-3) {
      point = trial;
      return;
    }
    const Matrix<2> slope = make_vector<2>([&](int i) {
      return make_vector<2>(
          [&](int j) { return ((i == j ? 2 : 0) + trial.tangent(i, j) / mu0) / 3; });
    });
    const Vector<2> step = apply(inverse(slope), miss);
    H = H - std::min(0.5, (norm(H) / 2 + 300) / norm(step)) *
                step; // damped, since it is only a reference
  }
  throw std::runtime_error("the sphere's reference did not converge");
}

Plot sphere(Benchmark &benchmark, const std::string &name, const Material &material,
            const std::string &table, const double size, const double cell) {
  // Up, reversed, and then once round.
  const int n_steps = benchmark.coarse ? 18 : 48;
  const auto field = [&](double t) {
    return t <= 1.5 ? internal::Vector<2>{{size * std::sin(pi * t), 0}}
                    : internal::Vector<2>{
                          {-size * std::cos(4 * (t - 1.5)), size * std::sin(4 * (t - 1.5))}};
  };
  const Solution run =
      solve(source("benchmarks/devices/sphere.toml"), benchmark.folder / "sphere",
            {"materials.ball=" + table, fmt::format("time={{end=3, steps={}}}", n_steps),
             fmt::format("mesh.parameters.size={}", cell),
             fmt::format("boundaries.outer.B=['{0} * (t <= 1.5 ? sin(pi * t) : -cos(4 * (t - "
                         "1.5)))', '{0} * (t <= 1.5 ? 0 : sin(4 * (t - 1.5)))', 0]",
                         size)});
  MaterialPoint point(make_law(material), 2);
  Plot plot{"A sphere of " + name, "t", "B (T)", {{"Bx, point law"}, {"By, point law"}}};
  for (const double t : run["t_s"]) {
    settle(point, (1 / mu0) * field(t));
    for (std::size_t i = 0; i < 2; ++i)
      plot.series[i].add(t, point.B()[i]);
  }
  const double error = 100 * peak({worst_error(run["inside.Bx_T"], plot.series[0].y),
                                   worst_error(run["inside.By_T"], plot.series[1].y)});
  benchmark.at_most(
      "A sphere of " + name + " against the point law, %", error, 1,
      fmt::format("{:.1f} iterations a step, {:.0f} s", run.mean_iterations(), run.seconds));
  plot.series.insert(plot.series.end(),
                     {{"finite elements", run["t_s"], run["inside.Bx_T"], Series::Style::dots, 0},
                      {"", run["t_s"], run["inside.By_T"], Series::Style::dots, 1}});
  return plot;
}

void twins(Benchmark &benchmark) {
  const Path input = source("benchmarks/devices/rod.toml");
  // The cross-section holds half of the 200 turns, and the solid a quarter of that half.
  const auto solid_linkage = [&](const std::string &parameters) {
    std::vector<double> linkage =
        solve(input, benchmark.folder / "rod",
              {"mesh.geometry=3d", "mesh.parameters={solid=1, " + parameters + "}",
               "coils.coil={turns=200, axis=[0, 1, 0], inner_radius=0.015, outer_radius=0.025, "
               "height=0.04, current=[[0, 0], [2, 30], [4, -10], [5, 0]]}"},
              2)["coil.linkage_Wb"];
    for (double &value : linkage)
      value *= 4;
    return linkage;
  };
  benchmark.at_most("A 3D coil and rod against their axisymmetric twin, linkage, %",
                    100 * worst_error(solid_linkage("size=0.25"),
                                      solve(input, benchmark.folder / "rod")["coil.linkage_Wb"]),
                    1);
  if (!benchmark.coarse)
    benchmark.at_most("Hexahedra against the tetrahedra that they were cut from, %",
                      100 * worst_error(solid_linkage("size=0.5, hexahedra=1"),
                                        solid_linkage("size=0.5, straight=1")),
                      2);
}

Plot inrush(Benchmark &benchmark) {
  Plot plot{"Inrush", "t (s)", "|i| (A)"};
  plot.logarithmic_y = true;
  std::vector<double> peaks;
  for (const int sign : {1, -1}) {
    const Solution run =
        solve(source("examples/inrush/case.toml"), benchmark.folder / "inrush",
              {fmt::format("coils.primary.voltage='{} * sin(100 * pi * t)'", 325 * sign),
               "time={end=0.02, steps=200}",
               benchmark.coarse ? "mesh.parameters.size=7" : "mesh.parameters.size=4"});
    const std::vector<double> &i = run["primary.current_A"], &v = run["primary.voltage_V"],
                              &linkage = run["primary.linkage_Wb"];
    double supplied = 0, used = 0, throughput = 0;
    Series &series =
        plot.series.emplace_back(Series{sign > 0 ? "with the residual flux" : "against it"});
    for (std::size_t n = 1; n < i.size(); ++n) {
      supplied += 1e-4 * (v[n] * i[n] + v[n - 1] * i[n - 1]) / 2;
      throughput = std::max(throughput, supplied);
      used += 1e-4 * 6 * (i[n] * i[n] + i[n - 1] * i[n - 1]) / 2 +
              (i[n] + i[n - 1]) / 2 * (linkage[n] - linkage[n - 1]);
      series.add(run["t_s"][n], std::abs(i[n]));
    }
    peaks.push_back(peak(i));
    benchmark.at_most("Inrush " + series.label + ": energy imbalance, %",
                      100 * std::abs(supplied - used) / throughput, 0.5,
                      fmt::format("peak {:.3g} A", peak(i)));
  }
  benchmark.at_least("The ratio of the two first peaks", peaks[0] / peaks[1], 3);
  return plot;
}

} // namespace

void devices(Benchmark &benchmark) {
  Material steel = read_material("jiles-b");
  steel.parameters["form"] = "standard";
  Material cocr = read_material("cocr-1");
  cocr.parameters["turning"] = "smooth";
  const auto film = [&](double size) {
    return sphere(benchmark, fmt::format("smooth cocr-1 in {} T", size), cocr,
                  "{base='cocr-1', turning='smooth'}", size, 0.546);
  };
  const std::vector<Plot> plots = {film(0.6), film(1.3),
                                   sphere(benchmark, "steel", steel,
                                          "{base='jiles-b', form='standard'}", 0.5,
                                          benchmark.coarse ? 0.325 : 0.25),
                                   inrush(benchmark)};
  // At this strength H crosses the easy axis just at closure.
  film(0.9);
  // There the projection rule snaps.
  for (const double size : {0.6, 0.9, 1.3})
    sphere(benchmark, fmt::format("cocr-1 in {} T", size), read_material("cocr-1"),
           "{base='cocr-1'}", size, 0.546);
  twins(benchmark);
  benchmark.save("devices", plots);
}

} // namespace remanence::benchmarks
