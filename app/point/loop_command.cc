#include "app/point/loop_command.h"

#include "app/arguments.h"
#include "app/json.h"
#include "app/report/escape.h"
#include "app/report/plot.h"
#include "material/commands/loop_figures.h"
#include "material/io/text_file.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

std::string csv_of(const Curves &curves, const LoopUnits &units) {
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

std::string svg_of(const Curves &curves, const LoopUnits &units, const std::string &title) {
  const auto &[trace, H_components, B_components] =
      std::tie(curves.loop.trace, curves.H_components, curves.B_components);
  const bool is_vector = H_components.size() > 1 && B_components.size() > 1;
  Plot loop{title, "H (" + units.H_name + ")", "B (" + units.B_name + ")"};
  // A driving field with one component serves for each of the response's.
  for (std::size_t i = 0; i < std::max(H_components.size(), B_components.size()); ++i) {
    Series &series =
        loop.series.emplace_back(Series{B_components.size() > 1   ? "B" + B_components[i]
                                        : H_components.size() > 1 ? "H" + H_components[i]
                                                                  : ""});
    for (const TracePoint &point : trace)
      series.add(point.H[std::min(i, H_components.size() - 1)] / units.H,
                 point.B[std::min(i, B_components.size() - 1)] / units.B);
  }
  if (!is_vector)
    return to_svg({loop});
  const bool of_H = curves.is_circle_of_B; // which would say nothing
  const std::string name = of_H ? "H" : "B", unit = of_H ? units.H_name : units.B_name;
  Plot locus{"Locus of " + name, name + "x (" + unit + ")", name + "y (" + unit + ")", {Series{}}};
  for (const TracePoint &point : trace)
    of_H ? locus.series[0].add(point.H[0] / units.H, point.H[1] / units.H)
         : locus.series[0].add(point.B[0] / units.B, point.B[1] / units.B);
  return to_svg({loop, locus});
}

void print_figures(const std::vector<LoopFigure> &figures, const bool as_json) {
  Json json;
  for (const LoopFigure &figure : figures) {
    json[figure.key] = figure.value;
    if (!as_json && !std::isnan(figure.value) && !figure.label.empty())
      fmt::print("{:<30}{:.6g} {}\n", figure.label, figure.value / figure.unit, figure.unit_name);
  }
  if (as_json)
    fmt::print("{}", to_text(json));
}

} // namespace

void loop_command(const LoopOptions &options) {
  check_outputs({options.output, options.plot}, {options.material, options.path});
  const std::optional<Excitation> excitation =
      options.path.empty() ? std::optional(excitation_of(options)) : std::nullopt;
  const FieldPath path =
      excitation ? FieldPath{} : parse_path(read_text(options.path), options.path, options.table);
  const BuiltMaterial built = find_material(options.material, "", {}, options.overrides);
  const Curves curves = excitation ? drive_round_loop(built, options.material, *excitation)
                                   : drive_along_path(built, options.material, path);
  const LoopUnits units = loop_units(options.units);
  if (!options.output.empty())
    write_text(options.output, csv_of(curves, units));
  if (!options.plot.empty())
    write_text(options.plot,
               svg_of(curves, units, std::filesystem::path(options.material).filename()));
  print_figures(list_figures(curves.loop.figures, excitation, built.material, units), options.json);
}

} // namespace remanence::internal
