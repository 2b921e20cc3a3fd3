// Dove's computed figures. The references come from benchmarks/references/dove.py.

#include "benchmarks/thin_film/thin_film.h"

#include "benchmarks/support/references.h"

#include <fmt/format.h>

#include <ctime>

namespace remanence::benchmarks {
namespace {

using film::Problem;
using film::Solver;

std::vector<film::Conductor> pair_at(const double distance, const double width = 0) {
  return {{false, distance * mil, 0, width * mil, 1}, {false, -distance * mil, 0, width * mil, -1}};
}

Problem tube(const double thickness, const double Hk,
             const std::vector<film::Conductor> &conductors, const double radius = 2.6) {
  return {true, 400 * mil, 512, {permalloy_film(thickness, Hk, radius)}, conductors};
}

Series along(const Problem &problem, const std::string &label, const film::Profile &values,
             const double unit, const double from, const double to) {
  Series series{label};
  for (std::size_t p = 0; p < values.size(); ++p)
    if (const double x = problem.x(p) / mil; x >= from && x <= to)
      series.add(x, values[p] / unit);
  return series;
}

Series rotation(const Problem &problem, const Solver &solver, const std::string &label,
                const double to = 80) {
  return along(problem, label, solver.film(0).M, 1 / mu0, 0, to);
}

Series solved(const Problem &problem, const film::Drive &drive, const std::string &label,
              const double to = 80) {
  Solver solver(problem);
  solver.solve(drive);
  return rotation(problem, solver, label, to);
}

Plot profiles(const std::string &title) {
  return {title, "x (mil)", "M(x) / M"};
}

void add_straps(std::vector<Plot> &plots) {
  Plot shapes = profiles("Fig. 2: straps at 5 mils"),
       currents{"Fig. 3: current to saturate", "strap half width (mil)", "I (A)"};
  Plot lengths{"Fig. 4: read-out length", "strap half width (mil)", "length (mil)"},
      domains{"Fig. 5: with a reversed domain", "its width (mil)", "net length (mil)"};
  for (const double distance : {3.5, 5.0, 10.0}) {
    Series current{fmt::format("{} mils away", distance)}, length = current;
    for (const double half_width : {1, 5, 10, 20}) {
      Problem problem = tube(1, 3, pair_at(distance, 2 * half_width), 2.5);
      Solver solver(problem);
      current.add(half_width, solver.saturate(0));
      length.add(half_width, solver.film(0).readout_length / mil);
      if (distance == 5)
        shapes.series.push_back(
            rotation(problem, solver, fmt::format("half width {}", half_width)));
      if (!(half_width == 1 && distance < 6) && !(half_width == 10 && distance > 4))
        continue;
      Series &net = domains.series.emplace_back(
          Series{fmt::format("half width {}, {} away", half_width, distance)});
      for (int width = 0; width <= 80; width += 4) {
        problem.films[0].reversed = film::Span{-width * mil / 2, width * mil / 2};
        Solver written(problem);
        written.solve({current.y.back()});
        net.add(width, written.film(0).readout_length / mil);
      }
    }
    currents.series.push_back(current);
    lengths.series.push_back(length);
  }
  plots.insert(plots.end(), {shapes, currents, lengths, domains});
}

void add_saturation(const References &references, std::vector<Plot> &plots) {
  Plot shapes = profiles("Figs. 6 and 7: saturation"),
       currents{"Fig. 8: current against saturated width", "width (mil)", "I (A)"};
  for (const double strap : {0, 20}) {
    const Problem problem = tube(0.69, 3.1, pair_at(10, strap));
    Solver solver(problem);
    Series &series = currents.series.emplace_back(Series{strap == 0 ? "wires" : "straps"});
    for (int width = 0; width <= 40; width += 5) {
      series.add(width, solver.saturate(width * mil));
      if (strap == 0 && width % 10 == 0)
        shapes.series.push_back(rotation(problem, solver, fmt::format("{} mils", width)));
    }
  }
  Problem fine = tube(0.69, 3.1, pair_at(10));
  fine.n_modes = 16384;
  Solver solver(fine);
  solver.solve({1.14});
  references.compare("Fig. 6: saturated width at 1.14 A, mils",
                     solver.film(0).saturated_width / mil, 0.005, "paper 30");
  plots.insert(plots.end(), {shapes, currents});
}

void add_variations(const References &references, std::vector<Plot> &plots) {
  Problem strip{false, 4000 * mil, 8192, {permalloy_film(0.22, 2.62)}};
  strip.films[0].zones = {{{-2000 * mil, 0}, 0.0}};
  Plot edge = profiles("Fig. 9: the edge of a flat film"), segments = profiles("Fig. 10: segments"),
       gaps = profiles("Fig. 11: a gap");
  edge.series = {solved(strip, {0, 2.62 * Oe}, "")};
  for (const double length : {40, 80, 160, 400}) {
    Problem problem = tube(0.7, 3, pair_at(7.5));
    problem.films[0].zones = {{{-1, -length * mil / 2}, 0.0}, {{length * mil / 2, 1}, 0.0}};
    segments.series.push_back(
        solved(problem, {0.5}, length < 400 ? fmt::format("{} mils", length) : "continuous"));
  }
  for (const double gap : {4, 6, 60}) {
    Problem problem = tube(1, 3, {});
    problem.films[0].zones = {{{-gap * mil, 0}, 0.0}};
    gaps.series.push_back(solved(problem, {0, 3 * Oe}, fmt::format("{} mils", gap)));
  }
  Plot buffers = profiles("Fig. 12: buffer regions");
  for (const auto &[Hk, paper] :
       std::vector<std::array<double, 2>>{{3, 0.50}, {15, 0.79}, {30, 0.93}}) {
    Problem problem = tube(1, Hk, pair_at(7.5));
    problem.films[0].zones = {{{-10 * mil, 10 * mil}, {}, 3 * Oe}};
    Solver solver(problem);
    references.compare(fmt::format("Fig. 12: current to saturate, buffer at {} Oe, A", Hk),
                       solver.saturate(0), 0.005, fmt::format("paper {}", paper));
    buffers.series.push_back(rotation(problem, solver, fmt::format("{} Oe", Hk)));
  }
  plots.insert(plots.end(), {edge, segments, gaps, buffers});
}

void add_outside(const References &references, std::vector<Plot> &plots) {
  const Problem looped = tube(1, 3, {{true, 7.5 * mil}});
  Solver solver(looped);
  solver.saturate(0);
  Plot field{"Fig. 13: the film's own field", "x (mil)", "H (Oe)"};
  for (const double radius : {2.6, 5.0, 10.0})
    field.series.push_back(along(looped, fmt::format("{} mils from the axis", radius),
                                 solver.field_at(radius * mil), Oe, 0, 60));

  const std::set<double> compared_distances = {1, 5, 20};
  Plot linkage{"Fig. 14: fractional flux linkage",
               "distance to the wires (mil)",
               "linkage over the film's flux",
               {Series{}}};
  for (const double distance : {0.5, 1.0, 2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0}) {
    const Problem problem{
        false, 1000 * distance * mil, 4096, {permalloy_film(0.1, 4)}, pair_at(distance)};
    Solver flat(problem);
    flat.solve({0.01});
    linkage.series[0].add(distance, flat.linkage(problem.conductors) /
                                        (mu0 * 0.1 * micron * peak(flat.film(0).M)));
    if (compared_distances.count(distance) != 0)
      references.compare(fmt::format("Fig. 14: flux linkage at {} mils", distance),
                         linkage.series[0].y.back(), 0.002);
  }
  plots.insert(plots.end(), {field, linkage});
}

void add_layers(const References &references, std::vector<Plot> &plots) {
  Plot pair = profiles("Fig. 15: flux closure between two films");
  Problem problem{false, 2000 * mil, 8192, {permalloy_film(0.1, 4, -1)}, {{false, 0}}};
  for (const auto &[name, paper] :
       {std::pair("one film", "paper 0.170"), std::pair("two films", "paper 0.127")}) {
    Solver solver(problem);
    references.compare(fmt::format("Fig. 15: current to saturate {}, A", name), solver.saturate(0),
                       0.002, paper);
    pair.series.push_back(rotation(problem, solver, name, 20));
    problem.films.push_back(permalloy_film(0.1, 4, 1));
  }
  plots.push_back(pair);

  const auto add_keeper = [&](const std::string &title, const Problem &bare, double level,
                              double current) {
    Problem kept = bare, imaged = bare;
    kept.keeper = level * mil;
    Solver solver(kept);
    solver.solve({current});
    imaged.field_table = {{}, solver.film(0).applied_H};
    for (std::size_t p = 0; p < bare.n_points(); ++p)
      imaged.field_table[0].push_back(bare.x(p));
    plots.push_back(profiles(title));
    plots.back().series = {solved(bare, {current}, "no keeper", 50),
                           solved(imaged, {}, "its image field alone", 50),
                           rotation(kept, solver, "with flux closure", 50)};
  };
  add_keeper("Fig. 16: a flat keeper",
             {false, 400 * mil, 512, {permalloy_film(0.2, 4)}, pair_at(5, 10)}, 6, 0.22);
  add_keeper("Fig. 18: a cylindrical keeper", tube(1, 3, {{true, 7.5 * mil}}), 10, 0.3);

  Plot bias = profiles("Fig. 19: an easy-axis bias of 1 Oe");
  Problem written = tube(1, 3, pair_at(5, 10));
  for (const auto &[name, field] : {std::pair("no bias", 0), std::pair("reversed bias", 1),
                                    std::pair("with a domain of 20 mils", -1)}) {
    written.films[0].bias = field * Oe;
    if (field < 0)
      written.films[0].reversed = film::Span{-10 * mil, 10 * mil};
    bias.series.push_back(solved(written, {0.25}, name));
  }
  plots.push_back(bias);
}

void elliptical_strip(Benchmark &benchmark) {
  const double half_width = 10 * mil, thickness = 0.2 * micron;
  Problem problem{false, 80 * half_width, 65536, {permalloy_film(0.2, 4)}};
  Value::Columns &table = problem.films[0].thickness_table = Value::Columns(2);
  for (int i = 0; i <= 2000; ++i) {
    table[0].push_back(-half_width * std::cos(pi * i / 2000));
    table[1].push_back(thickness * std::sin(pi * i / 2000));
  }
  Solver solver(problem);
  solver.solve({0, Oe});
  const Series inside = along(problem, "", solver.film(0).H, Oe, -9, 9);
  const double exact = 1 / (1 + 2500 * thickness / (thickness + 2 * half_width));
  benchmark.at_most("H in an elliptical strip against the exact uniform field, %",
                    100 * worst_error(inside.y, std::vector<double>(inside.y.size(), exact)), 0.2);
}

void scaling() {
  double previous = 0;
  for (const std::size_t n_modes : {16384, 65536, 262144}) {
    Problem problem = tube(0.69, 3.1, pair_at(10));
    problem.n_modes = n_modes;
    const std::clock_t start = std::clock();
    Solver solver(problem);
    solver.solve({1.14});
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    Benchmark::report(fmt::format("Fig. 6 with {} modes, s", n_modes), seconds,
                      fmt::format("width {:.3f} mils", solver.film(0).saturated_width / mil));
    if (previous > 0)
      Benchmark::speed("Over the time for a quarter of the modes", seconds / previous,
                       {-Range::unbounded, 6});
    previous = seconds;
  }
}

} // namespace

void dove_figures(Benchmark &benchmark) {
  Benchmark::heading("Dove 1967");
  std::vector<Plot> plots;
  add_straps(plots);
  const References references(benchmark, "dove");
  add_saturation(references, plots);
  add_variations(references, plots);
  add_outside(references, plots);
  add_layers(references, plots);
  benchmark.save("dove", plots, 4);
  elliptical_strip(benchmark);
  if (!benchmark.coarse)
    scaling();
}

void thin_film(Benchmark &benchmark) {
  dove_figures(benchmark);
  films_against_elements(benchmark);
}

} // namespace remanence::benchmarks
