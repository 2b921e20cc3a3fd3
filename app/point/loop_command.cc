#include "app/point/loop_command.h"

#include "app/arguments.h"
#include "app/json.h"
#include "app/report/escape.h"
#include "app/report/plot.h"
#include "material/catalogue/registry.h"
#include "material/core/plausibility.h"
#include "material/io/material_file.h"
#include "material/io/text_file.h"
#include "material/loops/path.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

struct Units {
  std::string H_name, H_suffix, B_name, loss_name;
  double H, B, loss; ///< in SI
};

Units units_called(const std::string &name) {
  if (name == "gaussian")
    return {"Oe", "Oe", "G", "erg/cm^3", 1e-4 / mu0, 1e-4, 0.1};
  return {"A/m", "A_per_m", "T", "J/m^3", 1, 1, 1};
}

/// A trace, with the suffixes of its components.
struct Curves {
  Loop loop;
  std::string abscissa;
  std::vector<std::string> H_components, B_components;
};

BuiltMaterial material_of(const LoopOptions &options) {
  return find_material(options.material, "", {}, options.overrides);
}

Curves along_path(const LoopOptions &options) {
  const FieldPath path = parse_path(read_text(options.path), options.path, options.table);
  std::vector<std::string> components = {""};
  if (path.n_components > 1)
    components = path.n_components == 2 ? std::vector<std::string>{"x", "y"}
                                        : std::vector<std::string>{"x", "y", "z"};
  return {follow_path(material_of(options).law, path), path.times.empty() ? "point" : "t_s",
          components, components};
}

Curves round_loop(const LoopOptions &options) {
  if (options.amplitude.empty())
    throw InputError(
        "loop: there is nothing to drive the material; give --amplitude H or --path FILE");
  const Excitation excitation{positive_quantity("--amplitude", options.amplitude, "A/m"),
                              options.angle * pi / 180, options.n_cycles,
                              positive_quantity("--rate", options.rate, "A/m/s"),
                              positive_quantity("--frequency", options.frequency, "Hz")};
  if (!std::isfinite(options.angle))
    throw InputError("--angle: give a finite number of degrees");
  BuiltMaterial built = material_of(options);
  // The angle counts from the material's own axis.
  if (built.material.parameters.erase("axis") + built.material.parameters.erase("second_axis") > 0)
    built.law = build_quietly(built.material);
  Curves curves{run_loop(built.law, excitation),
                excitation.rate + excitation.frequency > 0 ? "t_s" : "cycle",
                {""},
                {""}};
  if (options.angle != 0)
    curves.B_components.emplace_back("_across");
  return curves;
}

std::string csv_of(const Curves &curves, const Units &units) {
  std::vector<std::string> headings = {curves.abscissa};
  for (const std::string &component : curves.H_components)
    headings.push_back("H" + component + "_" + units.H_suffix);
  for (const std::string &component : curves.B_components)
    headings.push_back("B" + component + "_" + units.B_name);
  std::string text = csv_header(headings);
  for (const TracePoint &point : curves.loop.trace) {
    std::vector<double> row = {point.time};
    for (std::size_t i = 0; i < curves.H_components.size(); ++i)
      row.push_back(point.H[i] / units.H);
    for (std::size_t i = 0; i < curves.B_components.size(); ++i)
      row.push_back(point.B[i] / units.B);
    text += csv_row(row);
  }
  return text;
}

std::string svg_of(const Curves &curves, const Units &units, const std::string &title) {
  const bool is_vector = curves.H_components.size() > 1;
  Plot loop{title, "H (" + units.H_name + ")", "B (" + units.B_name + ")"};
  for (std::size_t i = 0; i < curves.B_components.size(); ++i) {
    Series &series = loop.series.emplace_back(
        Series{curves.B_components.size() > 1 ? "B" + curves.B_components[i] : ""});
    for (const TracePoint &point : curves.loop.trace)
      series.add(point.H[is_vector ? i : 0] / units.H, point.B[i] / units.B);
  }
  if (!is_vector)
    return to_svg({loop});
  Plot locus{"Locus of B", "Bx (" + units.B_name + ")", "By (" + units.B_name + ")", {Series{}}};
  for (const TracePoint &point : curves.loop.trace)
    locus.series[0].add(point.B[0] / units.B, point.B[1] / units.B);
  return to_svg({loop, locus});
}

void print_figures(const LoopFigures &figures, const LoopOptions &options, const Units &units) {
  struct Figure {
    const char *key, *label;
    double value, unit;
    const std::string &unit_name;
  };
  std::vector<Figure> list;
  if (options.path.empty()) {
    list.push_back(
        {"coercivity_A_per_m", "Coercivity (B = 0)", figures.coercivity, units.H, units.H_name});
    list.push_back({"intrinsic_coercivity_A_per_m", "Intrinsic coercivity (M = 0)",
                    figures.intrinsic_coercivity, units.H, units.H_name});
    list.push_back({"remanence_T", "Remanence", figures.remanence, units.B, units.B_name});
    list.push_back({"tip_B_T", "B at the tip", figures.tip_B, units.B, units.B_name});
  }
  list.push_back({"loss_J_per_m3", options.path.empty() ? "Loss in a cycle" : "Loss along the path",
                  figures.loss, units.loss, units.loss_name});
  Json json;
  for (const Figure &figure : list) {
    if (std::isnan(figure.value))
      warn(fmt::format("{}: the last descending branch has no such point", figure.label));
    json[figure.key] = figure.value;
    if (!options.json && !std::isnan(figure.value))
      fmt::print("{:<30}{:.6g} {}\n", figure.label, figure.value / figure.unit, figure.unit_name);
  }
  if (options.json)
    fmt::print("{}", to_text(json));
}

} // namespace

void loop_command(const LoopOptions &options) {
  check_outputs({options.output, options.plot}, {options.material, options.path});
  const Curves curves = options.path.empty() ? round_loop(options) : along_path(options);
  if (curves.loop.was_guarded)
    warn(options.material + ": the slope guard acted, so part of this result is not the plain law");
  if (!curves.loop.is_settled)
    warn(options.material +
         ": the loop has not settled, so its figures are of a lopsided cycle; raise --cycles");
  double largest_J = 0;
  for (const TracePoint &point : curves.loop.trace)
    largest_J =
        std::max(largest_J, std::hypot(point.B[0] - mu0 * point.H[0], point.B[1] - mu0 * point.H[1],
                                       point.B[2] - mu0 * point.H[2]));
  if (largest_J > largest_real_polarisation)
    warn(options.material + ": " + impossible_polarisation(largest_J));
  const Units units = units_called(options.units);
  if (!options.output.empty())
    write_text(options.output, csv_of(curves, units));
  if (!options.plot.empty())
    write_text(options.plot,
               svg_of(curves, units, std::filesystem::path(options.material).filename()));
  print_figures(curves.loop.figures, options, units);
}

} // namespace remanence::internal
