#include "benchmarks/papers/papers.h"

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

using Figures = std::array<double, 5>;

Material in_form(Material material, const std::string &form) {
  material.parameters["form"] = form;
  return material;
}

void compare_table(const References &references, const std::string &name, const std::string &form,
                   const Figures &paper) {
  const auto law = make_law(in_form(read_material(name), form));
  const internal::LoopFigures loop = internal::run_loop(law, {1e4, 0, 3}).figures;
  const Figures results = {MaterialPoint(law).apply_h({1e-3})[0] / (1e-3 * mu0) - 1,
                           (loop.initial_tip_B / mu0 - 1e4) / 1e3, loop.remanence / mu0 / 1e3,
                           loop.intrinsic_coercivity, loop.chi_at_coercivity};
  const std::array<const char *, 5> labels = {"initial chi", "first tip M, kA/m", "Mr, kA/m",
                                              "Hc, A/m", "chi at Hc"};
  for (std::size_t i = 0; i < results.size(); ++i)
    references.compare(fmt::format("{}, {} form: {}", name, form, labels[i]), results[i],
                       form == "standard" ? 0.001 : 0.003, fmt::format("paper {}", paper[i]));
}

Plot both_forms(const std::string &title, const Material &material, const double amplitude) {
  Plot plot{title, "H (kA/m)", "M (MA/m)"};
  for (const char *form : {"1992", "standard"}) {
    plot.series.push_back(
        series_of(internal::run_loop(make_law(in_form(material, form)), {amplitude, 0, 1}).trace,
                  1e3, 1e6 * mu0, mu0));
    plot.series.back().label = std::string(form) + " form";
  }
  plot.series.back().style = Series::Style::dashed;
  return plot;
}

/// Man / Ms along the field, through the law itself: with c = 1 and alpha = 0, M is Man.
MaterialPoint anhysteretic_point(const double kappa) {
  return MaterialPoint(make_law({"jiles-atherton",
                                 {{"Ms", 1},
                                  {"a", 1},
                                  {"k", 1},
                                  {"c", 1},
                                  {"alpha", 0},
                                  {"anhysteretic", "general"},
                                  {"kappa", kappa}}}),
                       2);
}

double along_field(MaterialPoint point, const double h, const double degrees) {
  const double x = std::cos(degrees * pi / 180), y = std::sin(degrees * pi / 180);
  const MaterialPoint::Field B = point.apply_h({h * x, h * y});
  return (B[0] * x + B[1] * y) / mu0 - h;
}

} // namespace

void jiles_figures(Benchmark &benchmark) {
  Benchmark::heading("Jiles, Thoelke and Devine 1992");
  const Figures paper_a = {57, 1546, 503, 467, 1208}, paper_b = {57, 1507, 978, 1644, 745};
  const References references(benchmark, "jiles");
  for (const auto &[name, paper] : {std::pair("jiles-a", paper_a), std::pair("jiles-b", paper_b)})
    for (const char *form : {"1992", "standard"})
      compare_table(references, name, form, paper);
  Material coupled = read_material("jiles-b");
  coupled.parameters["alpha"] = 1.7e-3;
  const Material magnet{
      "jiles-atherton",
      {{"Ms", 1.2e6}, {"a", 120e3}, {"k", 500e3}, {"c", 0.05}, {"alpha", 0.5}, {"form", "1992"}}};
  Benchmark::report("Fig. 4's magnet at 2 MA/m, 1992 form: Hc, kA/m",
                    internal::run_loop(make_law(magnet), {2e6}).figures.intrinsic_coercivity / 1e3,
                    "paper 410");
  benchmark.save("jiles", {both_forms("Fig. 1: k = 500 A/m", read_material("jiles-a"), 1e4),
                           both_forms("Fig. 2: k = 2000 A/m", read_material("jiles-b"), 1e4),
                           both_forms("Fig. 3: alpha = 0.0017", coupled, 1e4),
                           both_forms("Fig. 4: a magnet", magnet, 2e6)});
}

void raghunathan_figure(Benchmark &benchmark) {
  Benchmark::heading("Raghunathan, Melikhov, Snyder and Jiles 2009");
  const References references(benchmark, "raghunathan");
  for (const auto &[h, kappa, angle] : std::vector<std::array<double, 3>>{
           {1, 2, 0}, {1, 2, 90}, {1, -2, 90}, {3, 5, 45}, {3, 5, 90}, {10, 20, 60}})
    references.compare(fmt::format("Man/Ms at h = {}, kappa = {}, {} degrees", h, kappa, angle),
                       along_field(anhysteretic_point(kappa), h, angle), 1e-6);
  const auto planar = make_law(
      {"jiles-atherton",
       {{"Ms", 1}, {"a", 1}, {"k", 1}, {"c", 1}, {"alpha", 0}, {"anhysteretic", "planar"}}});
  references.compare("The planar limit at h = 2", along_field(MaterialPoint(planar, 2), 2, 0), 1e-5,
                     "the printed (5) gives 0.632");

  Plot plot{"Fig. 2: the general anhysteretic function", "h = He / a", "Man / Ms along the field"};
  for (const auto &[kappa, angle] :
       std::vector<std::array<double, 2>>{{100, 0}, {2, 0}, {-100, 90}, {0, 0}, {2, 90}, {5, 90}}) {
    const MaterialPoint point = anhysteretic_point(kappa);
    Series &series =
        plot.series.emplace_back(Series{fmt::format("kappa = {}, {} degrees", kappa, angle)});
    for (int i = 0; i <= 120; ++i)
      series.add(i / 10.0, along_field(point, i / 10.0, angle));
  }
  benchmark.save("raghunathan", {plot});
}

void papers(Benchmark &benchmark) {
  hodgdon_figures(benchmark);
  jiles_figures(benchmark);
  raghunathan_figure(benchmark);
}

} // namespace remanence::benchmarks
