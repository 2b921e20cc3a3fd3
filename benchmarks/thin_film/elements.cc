// `remanence solve`, with each film's true thickness meshed, against the Fourier solver.

#include "benchmarks/thin_film/thin_film.h"

#include "material/io/material_file.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace remanence::benchmarks {
namespace {

constexpr double gap = 2, steps_per_stage = 8;

struct Twin {
  std::string title;
  film::Problem problem;
  std::vector<double> currents; ///< the stages
  Words settings = {};
  bool has_edge = false; ///< at 10 mils, where the thin-film approximation fails
};

film::Problem flat() {
  return {false, 400 * mil, 4096, {permalloy_film(0.1, 4)}, {{false, gap * mil}}};
}

/// Dove's film as a B-H table, with its corner rounded over 1 % of Hk.
std::string saturating_table() {
  std::vector<std::string> rows;
  for (const double share : {0.5, 0.98, 0.99, 1.01, 1.02, 2.0, 10.0, 100.0})
    rows.push_back(
        fmt::format("[{}, {}]", share * 4 * Oe, std::min(share, 1.0) + mu0 * share * 4 * Oe));
  return fmt::format("materials.film={{law='curve', table=[{}]}}", fmt::join(rows, ", "));
}

Twin hysteretic(const std::string &title, const std::string &material, const double current) {
  Twin twin{title, flat(), {current, -0.4 * current, 0}, {"materials.film=" + material}};
  twin.problem.n_modes = 1024;
  twin.problem.films[0].law =
      internal::build_material(internal::Setting::parse("film = " + material, title).at("film"))
          .law;
  return twin;
}

std::vector<Twin> twins() {
  Twin wire{"2. A plated wire in a loop",
            {true, 400 * mil, 4096, {permalloy_film(1, 4, 2.6)}, {{true, (2.6 + gap) * mil}}},
            {0.2},
            {"mesh.geometry=axisymmetric", "mesh.parameters.tube=1", "mesh.parameters.level=2.6",
             fmt::format("mesh.parameters.thickness={}", micron / mil)}};
  Twin pair{"4a. Two coupled films", flat(), {0.1}, {"regions.second='film'"}};
  pair.problem.films.push_back(permalloy_film(0.1, 4, 2 * gap));
  Twin kept{"4b. A keeper",
            flat(),
            {0.1},
            {"materials.keeper={law='linear', mu_r=1e5}", "regions.above='keeper'"}};
  kept.problem.keeper = 2 * gap * mil + 0.05 * micron;
  Twin thinner{"5a. A step in thickness", flat(), {0.1}, {"regions.outer_high='air'"}, true};
  thinner.problem.films[0].zones = {{{-1, 1}, 0.05 * micron},
                                    {{-10 * mil, 10 * mil}, 0.1 * micron}};
  Twin harder{"5b. A step in anisotropy",
              flat(),
              {0.1},
              {"materials.hard={law='linear', mu_r=501}", "regions.outer_low='hard'",
               "regions.outer_high='hard'"},
              true};
  harder.problem.films[0].zones = {{{-1, 1}, {}, 20 * Oe}, {{-10 * mil, 10 * mil}, {}, 4 * Oe}};
  return {{"1. A flat film under a wire", flat(), {0.1}},
          wire,
          {"3. Local saturation", flat(), {0.5}, {saturating_table()}},
          pair,
          kept,
          thinner,
          harder,
          hysteretic("6a. Jiles-Atherton",
                     "{law='jiles-atherton', Ms=8e5, a=100, k=150, c=0.2, alpha=1e-4}", 0.4),
          hysteretic("6b. Hodgdon", "{base='permalloy', A1='0.3 Oe', mu_cl='45 G/Oe'}", 0.25)};
}

std::vector<double> places(const Twin &twin) {
  std::vector<double> result;
  for (int i = 0; i < 45; ++i)
    if (const double x = 0.13 + 2 * std::sinh(0.1 * i); !twin.has_edge || std::abs(x - 10) > 0.5)
      result.push_back(x);
  return result;
}

/// J at each place, for one film after another, for one stage after another.
std::vector<double> by_series(const Twin &twin) {
  // The mesh has no mean field above the wire, as under a keeper or outside a loop. A lone
  // periodic wire has one, which this uniform field cancels.
  const double uniform =
      twin.problem.keeper || twin.problem.is_cylindrical ? 0 : 0.5 / twin.problem.period;
  film::Solver solver(twin.problem);
  std::vector<double> J;
  double last = 0;
  for (const double current : twin.currents) {
    for (int step = twin.currents.size() > 1 ? 1 : steps_per_stage; step <= steps_per_stage;
         ++step) {
      const double now = last + (current - last) * step / steps_per_stage;
      solver.solve({now, uniform * now});
    }
    last = current;
    for (std::size_t f = 0; f < twin.problem.films.size(); ++f) {
      const film::Profile M = solver.film(f).M;
      for (const double x : places(twin))
        J.push_back(mu0 * film::value_at(twin.problem, M, x * mil));
    }
  }
  return J;
}

std::vector<double> by_elements(const Benchmark &benchmark, const Twin &twin, const int n) {
  const bool is_tube = twin.problem.is_cylindrical;
  const std::size_t n_stages = twin.currents.size(), n_steps = n_stages > 1 ? steps_per_stage : 1;
  Words settings = twin.settings;
  std::vector<std::string> rows = {"[0, 0]"};
  for (const double current : twin.currents)
    rows.push_back(fmt::format("[{}, {}]", rows.size(), current));
  settings.insert(settings.end(),
                  {fmt::format("mesh.parameters.n={}", n), "solver.linear=direct",
                   fmt::format("time={{end={}, steps={}}}", n_stages, n_stages * n_steps),
                   fmt::format("coils.drive.current=[{}]", fmt::join(rows, ", "))});
  std::size_t n_probes = 0;
  for (const film::Film &film : twin.problem.films)
    for (const double x : places(twin)) {
      const double level = film.level - film.thickness / 4;
      settings.push_back(fmt::format("probes.p{}=[{:e}, {:e}]", n_probes++,
                                     is_tube ? level : x * mil, is_tube ? x * mil : level));
    }
  const Solution run =
      solve(source("benchmarks/thin_film/cases/stack.toml"), benchmark.folder / "stack", settings);
  std::vector<double> J;
  for (std::size_t row = n_steps - 1; row < n_stages * n_steps; row += n_steps)
    for (std::size_t p = 0; p < n_probes; ++p)
      J.push_back(run[fmt::format("p{}.B{}_T", p, is_tube ? 'y' : 'x')][row] -
                  mu0 * run[fmt::format("p{}.H{}_A_per_m", p, is_tube ? 'y' : 'x')][row]);
  return J;
}

std::vector<double> profile(const std::vector<double> &all, const std::size_t index,
                            const std::size_t size) {
  return {all.begin() + static_cast<long>(index * size),
          all.begin() + static_cast<long>((index + 1) * size)};
}

} // namespace

void films_against_elements(Benchmark &benchmark) {
  const std::vector<int> sizes =
      benchmark.coarse ? std::vector<int>{3} : std::vector<int>{1, 2, 4, 8};
  Benchmark::heading(
      fmt::format("Finite elements: the worst error of any profile, % of its peak, at n = {}",
                  fmt::join(sizes, ", ")));
  std::vector<Plot> plots;
  for (const Twin &twin : twins()) {
    const std::vector<double> x = places(twin), series = by_series(twin);
    std::vector<double> elements, errors;
    for (const int n : sizes) {
      elements = by_elements(benchmark, twin, n);
      errors.push_back(0);
      for (std::size_t i = 0; i < series.size() / x.size(); ++i)
        errors.back() = peak({errors.back(), 100 * worst_error(profile(elements, i, x.size()),
                                                               profile(series, i, x.size()))});
    }
    benchmark.at_most(twin.title, errors.back(), 1, fmt::format("{:.3f}", fmt::join(errors, ", ")));
    Plot &plot = plots.emplace_back(Plot{twin.title, "x (mil)", "J (T)"});
    for (std::size_t i = 0; i < series.size() / x.size(); ++i)
      plot.series.insert(plot.series.end(),
                         {{i == 0 ? "Fourier" : "", x, profile(series, i, x.size()),
                           Series::Style::line, static_cast<int>(i)},
                          {i == 0 ? "finite elements" : "", x, profile(elements, i, x.size()),
                           Series::Style::dots, static_cast<int>(i)}});
  }
  benchmark.save("thin-film", plots, 3);
}

} // namespace remanence::benchmarks
