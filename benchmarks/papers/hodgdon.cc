#include "benchmarks/papers/papers.h"

#include "material/core/root.h"
#include "material/laws/hodgdon/rate.h"

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

using internal::Loop;
using internal::run_loop;

constexpr double tolerance = 0.003;

Plot material_functions() {
  const auto functions =
      internal::HodgdonFunctions::square_loop(read_material("permalloy").parameters);
  Series f{"f (Oe)"}, g{"g (Oe/kG)"};
  g.style = Series::Style::dashed;
  for (int i = -200; i <= 200; ++i) {
    const double B = functions.closure() * std::abs(i) / 200, sign = i < 0 ? -1 : 1;
    f.add(sign * B / kilogauss, sign * functions.f(B).value / oersted);
    g.add(sign * B / kilogauss, (functions.f(B).slope + functions.excess(B)) * kilogauss / oersted);
  }
  return {"Fig. 3: Permalloy's material functions", "B (kG)", "f and g", {f, g}};
}

Plot minor_loops() {
  MaterialPoint point(load("permalloy"));
  point.apply_h({0.12 * oersted});
  Series series;
  for (int step = 0; step <= 4000; ++step) {
    point.apply_h({-0.05 * oersted * std::sin(2 * pi * step / 1000)});
    series.add(point.H()[0] / oersted, point.B()[0] / kilogauss);
  }
  return {"Fig. 4: from remanence to the 50 mOe loop", "H (Oe)", "B (kG)", {series}};
}

Plot angular_coercivity(const Benchmark &benchmark, const References &references) {
  const std::set<int> compared_angles = {0, 10, 20, 30, 40, 60, 90};
  Plot plot{"Fig. 10: intrinsic coercivity at 10 kOe", "psi (degrees)", "Hc (kOe)"};
  for (const int film : {0, 1}) {
    const std::string name = fmt::format("cocr-{}", film + 1);
    const auto law = load(name);
    Series series{name};
    for (int angle = -90; angle <= 90; angle += benchmark.coarse ? 10 : 2) {
      const double Hc =
          run_loop(law, {1e4 * oersted, angle * pi / 180, 1}).figures.intrinsic_coercivity /
          oersted / 1e3;
      series.add(angle, Hc);
      if (compared_angles.count(angle) != 0)
        references.compare(fmt::format("{} at {} degrees: Hc, kOe", name, angle), Hc, tolerance,
                           angle == 90  ? "paper 0.6"
                           : angle != 0 ? ""
                           : film == 0  ? "paper 1.32"
                                        : "paper 0.9");
    }
    plot.series.push_back(series);
  }
  return plot;
}

/// The plain equations fold back on Fig. 6's loop: H falls while B rises, and the coercivity lies
/// on that fold. No H can drive them there, so this follows the law's own integrals along B.
void fast_loop_without_guard(const References &references) {
  const Parameters parameters = read_material("cmd5005").parameters;
  const double alpha = parameters.at("alpha").number(), c = 2.02 + 9.14 * std::log10(96.0 / 90);
  const auto functions = internal::HodgdonFunctions::square_loop(parameters);
  const internal::MemoryIntegral slow([&](double B) { return functions.excess(B); }, functions,
                                      alpha);
  const internal::MemoryIntegral fast =
      internal::RateEffect::of(parameters, functions, alpha)->memory;
  const auto offset = [&](double B) { return slow(B).value + c * fast(B).value; };
  // The rising branch of the settled loop between -tip and tip.
  const auto H = [&](double B, double tip) {
    const double start = -(offset(tip) + offset(-tip)) / (1 + std::exp(-2 * alpha * tip));
    return std::copysign(functions.f(std::abs(B)).value, B) + offset(B) +
           start * std::exp(-alpha * (B + tip));
  };
  const double tip =
      internal::root_between([&](double B) { return H(B, B) - 12 * oersted; }, 0.1, 0.3);
  references.compare("Fig. 6 without the guard: Hc, Oe", H(0, tip) / oersted, tolerance);
  references.compare(
      "Fig. 6 without the guard: Br, kG",
      -internal::root_between([&](double B) { return H(B, tip); }, -tip, 0) / kilogauss, tolerance);
}

void turned_film(Benchmark &benchmark, const References &references) {
  for (const int n_steps : {90, 3600}) {
    MaterialPoint point(load("cocr-1"), 2);
    for (int step = 0; step <= n_steps; ++step)
      point.apply_h({3e3 * oersted * std::cos(pi * step / n_steps),
                     3e3 * oersted * std::sin(pi * step / n_steps)});
    const std::string name = fmt::format("cocr-1, 3 kOe turned in {} steps: J ", n_steps);
    benchmark.compare(name + "in plane, kG", (point.B()[1] - mu0 * point.H()[1]) / kilogauss,
                      references["cocr-1, 3 kOe turned: J in plane, kG"], tolerance);
    benchmark.compare(name + "normal, kG", (point.B()[0] - mu0 * point.H()[0]) / kilogauss,
                      references["cocr-1, 3 kOe turned: J normal, kG"], tolerance);
  }
}

std::shared_ptr<const Law> film_with(const std::string &name, const char *turning) {
  Material material = read_material(name);
  material.parameters["turning"] = turning;
  return make_law(material);
}

/// Figs. 7 to 10 are loops at a fixed angle, on which the two rules must agree.
void rules_on_lines(Benchmark &benchmark, const std::string &name) {
  const auto smooth = film_with(name, "smooth"), projection = film_with(name, "projection");
  std::vector<double> B_errors, Hc_errors;
  for (int angle = 0; angle <= 90; angle += benchmark.coarse ? 15 : 2) {
    const Loop loop = run_loop(smooth, {1e4 * oersted, angle * pi / 180, 1}),
               reference = run_loop(projection, {1e4 * oersted, angle * pi / 180, 1});
    Hc_errors.push_back(loop.figures.intrinsic_coercivity / reference.figures.intrinsic_coercivity -
                        1);
    const double c = std::cos(angle * pi / 180), s = std::sin(angle * pi / 180);
    MaterialPoint point(smooth, 2);
    for (const internal::TracePoint &at : reference.trace) {
      const MaterialPoint::Field B = point.apply_h({c * at.H[0], s * at.H[0]});
      B_errors.push_back(std::hypot(c * B[0] + s * B[1] - at.B[0], c * B[1] - s * B[0] - at.B[1]) /
                         reference.figures.tip_B);
    }
  }
  benchmark.at_most(name + ", smooth against projection: Fig. 10's Hc, %", 100 * peak(Hc_errors),
                    0.1);
  benchmark.at_most(name + ", smooth against projection: B on the loops, % of tip",
                    100 * peak(B_errors), 0.1);
}

/// The path of J in the third turn of a field of constant size, in kOe, and that turn's loss.
std::pair<Series, double> third_turn(const std::shared_ptr<const Law> &law, const double size) {
  constexpr int n_steps = 360;
  MaterialPoint point(law, 2);
  Series path;
  double loss = 0;
  for (int step = 0; step <= 3 * n_steps; ++step) {
    const double H = 1e3 * size * oersted, angle = 2 * pi * step / n_steps;
    point.apply_h({H * std::cos(angle), H * std::sin(angle)});
    if (step == 2 * n_steps)
      loss = -point.loss();
    if (step >= 2 * n_steps)
      path.add((point.B()[1] - mu0 * point.H()[1]) / kilogauss,
               (point.B()[0] - mu0 * point.H()[0]) / kilogauss);
  }
  return {path, loss + point.loss()};
}

void rules_in_a_turning_field(const Benchmark &benchmark) {
  Plot paths{"cocr-1 in a turning field; dashed, by projection", "J in plane (kG)",
             "J perpendicular (kG)"},
      losses{"The loss of a turn", "H (kOe)", "loss (kJ/m³)"};
  for (const char *const turning : {"smooth", "projection"}) {
    const auto law = film_with("cocr-1", turning);
    const bool is_smooth = losses.series.empty();
    const Series::Style style = is_smooth ? Series::Style::line : Series::Style::dashed;
    int colour = 0;
    for (const double size : {1, 3, 8}) {
      const auto [path, loss] = third_turn(law, size);
      paths.series.push_back(
          {is_smooth ? fmt::format("{} kOe", size) : "", path.x, path.y, style, colour++});
      Benchmark::report(
          fmt::format("cocr-1, {} rule: loss of a turn of {} kOe, kJ/m^3", turning, size),
          loss / 1e3);
    }
    Series &series = losses.series.emplace_back(Series{turning, {}, {}, style});
    for (int tenths = 2; tenths <= 100; tenths += benchmark.coarse ? 14 : 2)
      series.add(tenths / 10.0, third_turn(law, tenths / 10.0).second / 1e3);
  }
  benchmark.save("turning", {paths, losses});
}

} // namespace

void hodgdon_figures(Benchmark &benchmark) {
  Benchmark::heading("Hodgdon 1987");
  const References references(benchmark, "hodgdon");
  const auto soft = [&](const std::string &title, const std::string &name, double amplitude,
                        double rate, std::array<std::string, 2> paper) {
    const Loop loop = run_loop(load(name), {amplitude * oersted, 0, 4, rate * oersted});
    references.compare(title + ": Hc, Oe", loop.figures.coercivity / oersted, tolerance, paper[0]);
    references.compare(title + ": Br, kG", loop.figures.remanence / kilogauss, tolerance, paper[1]);
    if (name == "mn-zn")
      references.compare(title + ": tip, kG", loop.figures.tip_B / kilogauss, tolerance);
    return Plot{title, "H (Oe)", "B (kG)", {series_of(loop.trace, oersted, kilogauss)}};
  };
  const auto film = [](const std::string &title, const std::string &name, double angle) {
    return Plot{title,
                "H (kOe)",
                "4 pi M (kG)",
                {series_of(run_loop(load(name), {1e4 * oersted, angle, 1}).trace, 1e3 * oersted,
                           kilogauss, mu0)}};
  };
  benchmark.save("hodgdon",
                 {soft("Fig. 1: Mn-Zn ferrite", "mn-zn", 2, 0, {}),
                  soft("Fig. 2: Permalloy", "permalloy", 0.12, 0, {"paper 0.03", "paper 6.2"}),
                  material_functions(), minor_loops(),
                  soft("Fig. 5: CMD5005", "cmd5005", 5, 0, {"paper 0.23", "paper 1.8"}),
                  soft("Fig. 6: CMD5005 at 96e6 Oe/s", "cmd5005", 12, 96e6,
                       {"with the slope guard", "with the slope guard"}),
                  soft("Table 1: C/7D", "c7d", 6.6, 0, {"paper 0.35", "paper 1.8"}),
                  film("Fig. 7: CoCr in plane", "cocr-1", pi / 2),
                  film("Fig. 8: cocr-1, perpendicular", "cocr-1", 0),
                  film("Fig. 9: cocr-2, perpendicular", "cocr-2", 0),
                  angular_coercivity(benchmark, references)},
                 3);
  fast_loop_without_guard(references);
  turned_film(benchmark, references);
  rules_on_lines(benchmark, "cocr-1");
  rules_on_lines(benchmark, "cocr-2");
  rules_in_a_turning_field(benchmark);
}

} // namespace remanence::benchmarks
