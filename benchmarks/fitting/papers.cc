// Identification from reference points, on the papers' own tables.

#include "benchmarks/fitting/fitting.h"
#include "benchmarks/support/references.h"
#include "material/catalogue/registry.h"
#include "material/fit/data_sheet.h"
#include "material/laws/hodgdon/paper_method.h"
#include "material/laws/jiles_atherton/paper_method.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::benchmarks {
namespace {

using internal::DataSheet;

constexpr double oersted = 1e-4 / mu0;
const Words jiles_names = {"a", "k", "alpha", "c"};

FitResult fit_sheet(const DataSheet &sheet, const Material &fixed) {
  return fit({{"sheet", {}, {}, {}, sheet}}, {fixed});
}

double miss(const FitResult &result, const Words &keys) {
  std::vector<double> errors;
  for (const std::string &key : keys)
    errors.push_back(
        100 * (result.data_sheets[0].at(key).model / result.data_sheets[0].at(key).data - 1));
  return peak(errors);
}

/// Table II lists susceptibilities and magnetisations.
DataSheet table_2(double Mm, double chi_m, double Mr, double chi_r, double Hc, double chi_c) {
  return {{"Bs", mu0 * 1.7e6}, {"mu_an", 1308},          {"mu_in", 58},
          {"Hm", 1e4},         {"Bm", mu0 * (Mm + 1e4)}, {"mu_m", 1 + chi_m},
          {"Br", mu0 * Mr},    {"mu_r", 1 + chi_r},      {"Hci", Hc},
          {"mu_c", 1 + chi_c}};
}

void jiles_model_material(Benchmark &benchmark, const std::string &name, const DataSheet &sheet,

                          const std::array<double, 4> &table_3) {
  const References references(benchmark, "jiles");
  const Material truth = read_material(name);
  const Parameters result = internal::jiles_iteration(sheet, 1e-3).value();
  for (std::size_t i = 0; i < jiles_names.size(); ++i) {
    const double exact = truth.parameters.at(jiles_names[i]).number(),
                 value = result.at(jiles_names[i]).number();
    references.compare(name + " from Table II: " + jiles_names[i], value, 1e-5,
                       fmt::format("{:+.1f} % from Table I, where the paper has {:+.1f} %",
                                   100 * (value / exact - 1), 100 * (table_3[i] / exact - 1)));
  }
  std::vector<double> spread;
  for (int i = 0; i <= 30; ++i)
    spread.push_back(
        worst_parameter_error(internal::jiles_iteration(sheet, std::pow(10, -5 + i / 10.0)).value(),
                              result, jiles_names));
  benchmark.at_most(name + ": spread over 31 seeds from 1e-5 to 1e-2", peak(spread), 1e-6);

  for (const char *form : {"1992", "standard"}) {
    Material source = truth;
    source.parameters["form"] = form;
    DataSheet points = internal::simulate_data_sheet(source, 1e4, 0);
    points["Bs"] = sheet.at("Bs");
    benchmark.at_most(fmt::format("{}, {} form, refined on exact points: error, %", name, form),
                      100 *
                          worst_parameter_error(
                              fit_sheet(points, {truth.law, {{"form", form}}}).material.parameters,
                              truth.parameters, jiles_names),
                      0.5);
  }
}

void jiles_measured_materials() {
  const Words keys = {"Bs", "mu_an", "mu_in", "Hm", "Bm", "mu_m", "Br", "mu_r", "Hc", "mu_c"};
  const std::vector<std::pair<std::string, std::array<double, 10>>> table_4 = {
      {"carbon-steel-1.0", {1.9, 1000, 45, 43600, 1.88, 6, 0.72, 213, 1509, 750}},
      {"carbon-steel-0.8", {2.0, 1343, 142, 8883, 1.62, 5, 0.81, 508, 693, 1034}},
      {"carbon-steel-0.6", {2.0, 2000, 75, 17000, 1.85, 7, 1.1, 650, 620, 1520}},
      {"carbon-steel-0.4", {2.0, 2700, 104, 16000, 1.83, 5, 0.91, 1000, 400, 1200}},
      {"carbon-steel-0.2", {2.0, 5000, 100, 17200, 1.94, 5, 0.88, 1200, 315, 1520}},
      {"3c8", {0.5, 6500, 2700, 240, 0.46, 190, 0.10, 4250, 16, 6250}}};
  Benchmark::heading(
      "Jiles's Table IV: the worst error in Bm, Br and Hc, in %, of each set's own loop");
  for (const auto &[name, row] : table_4) {
    DataSheet sheet;
    for (std::size_t i = 0; i < keys.size(); ++i)
      sheet[keys[i]] = row[i];
    const auto report = [&, &label = name](const char *method, Parameters parameters) {
      parameters["form"] = "1992";
      const DataSheet model =
          internal::simulate_data_sheet({"jiles-atherton", parameters}, sheet.at("Hm"), 0);
      std::vector<double> errors;
      for (const char *key : {"Bm", "Br", "Hc"})
        errors.push_back(100 * (model.at(key) / sheet.at(key) - 1));
      const auto value = [&](const char *key) { return parameters.at(key).number(); };
      Benchmark::report(label + ", " + method, peak(errors),
                        fmt::format("a {:.4g}, k {:.4g}, alpha {:.2e}, c {:.2f}", value("a"),
                                    value("k"), value("alpha"), value("c")));
    };
    report("Table V", read_material(name).parameters);
    if (const auto iterated = internal::jiles_iteration(sheet, 1e-3))
      report("the paper's iteration", *iterated);
    else
      Benchmark::heading("  " + name + ": the paper's iteration has no fixed point");
    report("refined", fit_sheet(sheet, {"jiles-atherton", {{"form", "1992"}}}).material.parameters);
  }
}

void hodgdon_table_1(Benchmark &benchmark) {
  Benchmark::heading("Hodgdon's Table 1");
  const std::vector<std::pair<std::string, std::array<double, 8>>> table = {
      {"permalloy", {7.58, 0.12, 6.2, 0.03, 38.66, 686.245, 3.1466, 1.5}},
      {"cmd5005", {2.5, 5, 1.8, 0.23, 0.99, 6, 2.49e-2, 1e-3}},
      {"c7d", {2.5, 6.6, 1.8, 0.35, 0.897, 9, 1.887e-2, 1e-3}}};
  for (const auto &[name, row] : table) {
    const DataSheet sheet = {{"Bm", row[0] / 10},    {"Hm", row[1] * oersted},
                             {"Br", row[2] / 10},    {"Hc", row[3] * oersted},
                             {"mu_r", 1e3 * row[4]}, {"mu_c", 1e3 * row[5]},
                             {"mu_m", 1e3 * row[6]}, {"mu_cl", 1e3 * row[7]}};
    benchmark.at_most(name + ": A1 to A4 by (7) against the table, %",
                      100 * worst_parameter_error(internal::hodgdon_constants(sheet).value(),
                                                  read_material(name).parameters,
                                                  {"A1", "A2", "A3", "A4"}),
                      0.5);
    const FitResult refined = fit_sheet(sheet, {"hodgdon", {}});
    benchmark.at_most(
        name + ", refined: its loop's error in Hc and Br, %", miss(refined, {"Hc", "Br"}), 0.5,
        internal::build_quietly(refined.material)->warnings().empty() ? "vi holds" : "vi fails");
  }
}

} // namespace

void paper_identification(Benchmark &benchmark) {
  Benchmark::heading("Jiles's iteration, against an independent one, and its refinement");
  jiles_model_material(benchmark, "jiles-a", table_2(1546e3, 14.3, 503e3, 852, 467, 1208),
                       {1015, 490, 1.08e-3, 0.102});
  jiles_model_material(benchmark, "jiles-b", table_2(1507e3, 25.1, 978e3, 337, 1644, 745),
                       {1039, 1927, 1.13e-3, 0.104});
  if (benchmark.coarse)
    return;
  jiles_measured_materials();
  hodgdon_table_1(benchmark);
}

} // namespace remanence::benchmarks
