// Exact solutions. The error in B, over scattered probes, must fall as h to the element's order.

#include "benchmarks/support/ring.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <functional>

namespace remanence::benchmarks {
namespace {

/// The field of ball.toml: a cylinder (d = 2) or a sphere (d = 3) of radius 1, with the potential
/// of the applied field held at radius 3. Outside, it is a uniform field plus a dipole.
std::array<double, 2> ball_field(const double d, const double x, const double y) {
  constexpr double mu_r = 50, applied = 0.1, outer_radius = 3;
  const double uniform = (1 + (d - 1) / mu_r) / d, dipole = 1 - uniform;
  const double inside = applied / (uniform + dipole / std::pow(outer_radius, d));
  const double r = std::hypot(x, y), strength = inside * dipole / ((d - 1) * std::pow(r, d));
  if (r < 1)
    return {0, inside};
  return {strength * d * x * y / (r * r), inside * uniform + strength * (d * y * y / (r * r) - 1)};
}

double ball_error(const Benchmark &benchmark, const bool is_sphere, Words settings) {
  std::vector<double> exact, solved, weights;
  constexpr int n_probes = 300;
  for (int p = 0; p < n_probes; ++p) {
    // None lies within a coarse chord's sag of the surface, where B jumps.
    const double spread = 2.8 * (p + 0.5) / n_probes, r = spread + (spread > 0.95 ? 0.06 : 0);
    const double angle = pi / 2 * std::fmod(0.618034 * p, 1.0), x = r * std::cos(angle),
                 y = r * std::sin(angle);
    settings.push_back(fmt::format("probes.p{}=[{:e}, {:e}]", p, x, y));
    // The sphere's error is a mean over its volume, in which the cells at the axis count for
    // little.
    weights.push_back(is_sphere ? std::sqrt(x) : 1);
    for (const double component : ball_field(is_sphere ? 3 : 2, x, y))
      exact.push_back(weights.back() * component);
  }
  settings.emplace_back(is_sphere ? "mesh.geometry=axisymmetric" : "mesh.geometry=planar");
  const Solution run =
      solve(source("benchmarks/exact/ball.toml"), benchmark.folder / "ball", settings);
  for (int p = 0; p < n_probes; ++p)
    for (const char axis : {'x', 'y'})
      solved.push_back(weights[p] * run[fmt::format("p{}.B{}_T", p, axis)].back());
  return rms_error(solved, exact);
}

Plot study(Benchmark &benchmark, const std::string &title,
           const std::function<double(const Words &)> &error_of) {
  Benchmark::heading(title);
  Plot plot{title, "cells along an edge, n", "RMS error in B over its peak", {}, true, true};
  const std::vector<double> sizes =
      benchmark.coarse ? std::vector<double>{4, 12} : std::vector<double>{4, 8, 16, 32};
  for (const int quadrilaterals : {0, 1})
    for (const int order : {1, 2}) {
      Series errors{
          fmt::format("{}, order {}", quadrilaterals == 1 ? "quadrilaterals" : "triangles", order)};
      for (const double n : sizes)
        errors.add(n, error_of({fmt::format("mesh.parameters={{n={}, quadrilaterals={}}}", n,
                                            quadrilaterals),
                                fmt::format("mesh.order={}", order)}));
      const double rate =
          std::log(errors.y.front() / errors.y.back()) / std::log(sizes.back() / sizes.front());
      benchmark.at_least("Order of convergence, " + errors.label, rate, 0.85 * order,
                         fmt::format("error {:.1e} at n = {}", errors.y.back(), sizes.back()));
      plot.series.push_back(errors);
    }
  return plot;
}

} // namespace

void exact_solutions(Benchmark &benchmark) {
  RingFields ring{};
  std::vector<Plot> plots = {
      study(benchmark, "Cylinder in a uniform field",
            [&](const Words &mesh) { return ball_error(benchmark, false, mesh); }),
      study(benchmark, "Sphere in a uniform field",
            [&](const Words &mesh) { return ball_error(benchmark, true, mesh); }),
      study(benchmark, "Hysteretic ring round a wire", [&](const Words &mesh) {
        ring =
            solve_ring(source("benchmarks/exact/ring.toml"), benchmark.folder / "ring", mesh, 0.02);
        return rms_error(ring.solved, ring.point_law);
      })};
  benchmark.at_most("Finest ring, worst radius and step, % of peak",
                    100 * worst_error(ring.solved, ring.point_law), 0.5);
  plots.push_back(ring.plot("The ring's loops on the finest mesh"));
  benchmark.save("exact", plots);
}

} // namespace remanence::benchmarks
