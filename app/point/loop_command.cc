#include "app/point/loop_command.h"

#include "app/arguments.h"
#include "app/point/loop_figures.h"
#include "app/report/escape.h"
#include "app/report/plot.h"
#include "material/catalogue/known_range.h"
#include "material/catalogue/registry.h"
#include "material/core/plausibility.h"
#include "material/io/material_file.h"
#include "material/io/text_file.h"
#include "material/loops/path.h"

#include <remanence/constants.h>
#include <remanence/internal/frame.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// A trace, with the suffixes of its components.
struct Curves {
  Loop loop;
  std::string abscissa;
  std::vector<std::string> H_components, B_components;
  bool is_circle_of_B = false;
};

Curves along_path(const FieldPath &path, const BuiltMaterial &built) {
  std::vector<std::string> components = {""};
  if (path.n_components > 1)
    components = path.n_components == 2 ? std::vector<std::string>{"x", "y"}
                                        : std::vector<std::string>{"x", "y", "z"};
  return {follow_path(built.law, path), path.times.empty() ? "point" : "t_s", components,
          components};
}

Excitation excitation_of(const LoopOptions &options) {
  if (options.amplitude.empty() && options.peak_B.empty())
    throw InputError("loop: there is nothing to drive the material; give --amplitude H, --peak-b B "
                     "or --path FILE");
  if (!std::isfinite(options.angle))
    throw InputError("--angle: give a finite number of degrees");
  const double peak_B = positive_quantity("--peak-b", options.peak_B, "T");
  if (peak_B > largest_real_polarisation)
    warn(fmt::format("--peak-b: {0:g} T is far past the saturation of any material; if it is in mT "
                     "or kG, write {0:g}mT or {0:g}kG",
                     peak_B));
  const bool is_B = peak_B > 0;
  return {is_B ? peak_B : positive_quantity("--amplitude", options.amplitude, "A/m"),
          options.angle * pi / 180,
          options.n_cycles,
          positive_quantity("--rate", options.rate, "A/m/s"),
          positive_quantity("--frequency", options.frequency, "Hz"),
          is_B,
          options.is_rotating};
}

/// With its own axes as the mesh's, since the angle counts from them.
std::shared_ptr<const Law> unturned(BuiltMaterial built) {
  Parameters &parameters = built.material.parameters;
  if (parameters.count("axis") != 0 && parameters.count("stack_normal") != 0) {
    const Vector<3> normal =
        apply(Frame(parameters).rotation<3>(), direction(parameters, "stack_normal"));
    parameters["stack_normal"] = {normal[0], normal[1], normal[2]};
  }
  const bool had_axes = parameters.erase("axis") + parameters.erase("second_axis") > 0;
  return had_axes ? build_quietly(built.material) : built.law;
}

Curves round_loop(const Excitation &excitation, const BuiltMaterial &built) {
  Curves curves{run_loop(unturned(built), excitation),
                std::isfinite(excitation.period()) ? "t_s" : "cycle",
                {""},
                {""},
                excitation.is_rotating && excitation.is_B};
  if (excitation.is_rotating)
    curves.H_components = curves.B_components = {"x", "y"};
  else if (excitation.angle != 0)
    (excitation.is_B ? curves.H_components : curves.B_components).emplace_back("_across");
  return curves;
}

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

void warn_of_doubts(const Curves &curves, const Law &law, const LoopOptions &options,
                    const bool was_to_settle) {
  const auto warn_that = [&](const std::string &doubt) { warn(options.material + ": " + doubt); };
  if (curves.loop.was_guarded)
    warn_that("the slope guard acted, so part of this result is not the plain law");
  if (!curves.loop.is_settled)
    warn_that(was_to_settle
                  ? fmt::format("the loop has not settled in {} cycles, so its figures are of a "
                                "lopsided or drifting cycle; set --cycles to run more",
                                most_settling_cycles)
                  : "the loop has not settled, so its figures are of a lopsided cycle; raise "
                    "--cycles");
  if (!curves.loop.is_resolved)
    warn_that("the loss still changes at a million steps a turn, so it may be off by more than "
              "0.2 %; try a weaker field");
  if (has_sheets(law) && curves.abscissa != "t_s")
    warn_that(fmt::format("the field is slow, so there is no eddy or excess loss; give {}",
                          options.path.empty() ? "--frequency" : "the path a column of time"));
  double largest_J = 0;
  for (const TracePoint &point : curves.loop.trace)
    largest_J =
        std::max(largest_J, std::hypot(point.B[0] - mu0 * point.H[0], point.B[1] - mu0 * point.H[1],
                                       point.B[2] - mu0 * point.H[2]));
  if (largest_J > largest_real_polarisation)
    warn_that(impossible_polarisation(largest_J));
}

void warn_beyond_data(const Curves &curves, Material material,
                      const std::optional<Excitation> &excitation, const std::string &name) {
  if (excitation) { // the material's axis as the trace sees it
    const double turn = excitation->is_rotating ? 0 : excitation->angle;
    material.parameters["axis"] = {std::cos(turn), -std::sin(turn)};
  }
  const std::vector<TracePoint> &trace = curves.loop.trace;
  for (const KnownLimit &limit : known_limits(material)) {
    double largest = limit.threshold;
    for (std::size_t i = 0; i < trace.size(); ++i) {
      Exposure point{trace[i].B, trace[i].H, 0, excitation ? 1 / excitation->period() : 0};
      if (curves.abscissa == "t_s" && i > 0 && trace[i].time > trace[i - 1].time)
        point.rate = norm(Vector<3>{trace[i].B} - Vector<3>{trace[i - 1].B}) /
                     (trace[i].time - trace[i - 1].time);
      largest = std::max(largest, limit.measure(point));
    }
    if (largest > limit.threshold)
      warn(name + ": " + limit.describe(largest));
  }
}

} // namespace

void loop_command(const LoopOptions &options) {
  check_outputs({options.output, options.plot}, {options.material, options.path});
  std::optional<Excitation> excitation =
      options.path.empty() ? std::optional(excitation_of(options)) : std::nullopt;
  const FieldPath path =
      excitation ? FieldPath{} : parse_path(read_text(options.path), options.path, options.table);
  const BuiltMaterial built = find_material(options.material, "", {}, options.overrides);
  // A plain loop's figures and table stay those of two cycles, on which scripts rely.
  if (excitation && excitation->n_cycles == until_settled && !excitation->is_B &&
      !excitation->is_rotating && !has_sheets(*built.law))
    excitation->n_cycles = Excitation().n_cycles;
  const Curves curves = excitation ? round_loop(*excitation, built) : along_path(path, built);
  warn_of_doubts(curves, *built.law, options, excitation && excitation->n_cycles == until_settled);
  warn_beyond_data(curves, built.material, excitation, options.material);
  const LoopUnits units = loop_units(options.units);
  if (!options.output.empty())
    write_text(options.output, csv_of(curves, units));
  if (!options.plot.empty())
    write_text(options.plot,
               svg_of(curves, units, std::filesystem::path(options.material).filename()));
  print_figures(curves.loop.figures, excitation, built.material, units, options.json);
}

} // namespace remanence::internal
