#include "app/fit/data.h"

#include "app/arguments.h"
#include "material/catalogue/built_in.h"
#include "material/catalogue/registry.h"
#include "material/core/names.h"
#include "material/fit/branches.h"
#include "material/fit/objective.h"
#include "material/io/material_file.h"

#include <remanence/constants.h>
#include <remanence/lin_loops.h>

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {
namespace {

bool names_a_material(const std::string &name) {
  const std::vector<std::string> built_in = names_of(built_in_materials());
  if (std::count(built_in.begin(), built_in.end(), name) != 0)
    return true;
  if (std::filesystem::path(name).extension() != ".toml")
    return false;
  const Setting root = Setting::read(name);
  return root.find("law") || root.find("base");
}

/// Three loops, from the knee to `amplitude`.
Measurement loops_of_material(const std::string &name, double amplitude) {
  const BuiltMaterial built = find_material(name, "");
  const auto &saturating_field = fitting_of(built.material).saturating_field;
  if (amplitude == 0 && !saturating_field)
    throw InputError(name + ": how far should it be driven? Give --max-field");
  if (amplitude == 0)
    amplitude = saturating_field(built.material.parameters);
  Measurement measurement{name};
  for (const double tip : {amplitude / 6, amplitude / 3, amplitude}) {
    std::vector<double> H;
    for (int i = 100; i >= -100; --i)
      H.push_back(tip * std::sinh(0.02 * i) / std::sinh(2.0));
    measurement.loops.push_back({tip, simulate_branch(built.law, 0, tip, H)});
  }
  return measurement;
}

void skip_loops(Measurement &measurement, const std::vector<unsigned int> &skipped,
                std::size_t &n_seen) {
  std::vector<MeasuredLoop> kept;
  for (MeasuredLoop &loop : measurement.loops)
    if (std::count(skipped.begin(), skipped.end(), ++n_seen) == 0)
      kept.push_back(std::move(loop));
    else
      measurement.notes.push_back(
          fmt::format("--skip-loop leaves out the loop to {:.4g} A/m", reach_of(loop)));
  if (kept.empty() && !measurement.loops.empty())
    throw InputError(measurement.name +
                     ": --skip-loop leaves none of its loops; keep one, or drop the file");
  measurement.loops = std::move(kept);
}

void reduce_to_reference_points(Measurement &measurement) {
  if (measurement.loops.empty())
    return;
  const MeasuredLoop &loop = largest_loop(measurement);
  if (lacks_tips(loop) || std::abs(loop.bias) > 0.05 * loop.amplitude)
    throw InputError(measurement.name + ": --reference-points needs a symmetric loop with its "
                                        "tip, and this is biased or has none; remove the flag");
  measurement.data_sheet = reference_points(loop);
  measurement.notes.emplace_back(
      "only the reference points of the largest loop are fitted, and the errors are against those");
  measurement.loops.clear();
  for (const char *slope : {"mu_m", "mu_r", "mu_c"})
    if (!(entry_or(measurement.data_sheet, slope, 1) > 0))
      measurement.data_sheet.erase(slope); // lost in the noise
}

} // namespace

Measurement read_data_file(const std::string &file, const DataOptions &options) {
  return read_measurement(file, {options.columns, options.decimal,
                                 positive_quantity("--volume", options.volume, "m3"),
                                 options.demagnetising_factor, options.where});
}

std::vector<MeasuredLoop> constructed_loops(const Measurement &measurement,
                                            const DataOptions &options,
                                            const std::vector<double> &amplitudes) {
  if (options.coercivity.empty())
    throw InputError(
        measurement.name +
        ": H is never negative, so this is a normal curve; add its intrinsic --coercivity");
  const double coercivity = positive_quantity("--coercivity", options.coercivity, "A/m");
  try {
    return amplitudes.empty() ? lin_loops(measurement.normal_curve, coercivity)
                              : lin_loops(measurement.normal_curve, coercivity, amplitudes);
  } catch (const InputError &error) {
    throw InputError(measurement.name + ": " + error.what());
  }
}

std::vector<Measurement> gather_data(const FitOptions &options) {
  const std::vector<std::string> &files = options.data.files;
  if (!options.angles.empty() && options.angles.size() != files.size())
    throw InputError(
        fmt::format("--angles: there are {} for {} files; give one for each, as in --angles 0,90",
                    options.angles.size(), files.size()));
  const double largest_H = positive_quantity("--max-field", options.largest_field, "A/m");
  std::vector<Measurement> measurements;
  std::size_t n_loops = 0;
  bool has_curve = false;
  for (std::size_t i = 0; i < files.size(); ++i) {
    Measurement measurement = names_a_material(files[i]) ? loops_of_material(files[i], largest_H)
                                                         : read_data_file(files[i], options.data);
    if (!measurement.normal_curve.H.empty()) {
      measurement.loops = constructed_loops(measurement, options.data);
      // The two things that were measured outweigh the constructed points.
      measurement.data_sheet = {
          {"Hm", measurement.normal_curve.H.back()},
          {"Bm", measurement.normal_curve.B.back()},
          {"Hci", positive_quantity("--coercivity", options.data.coercivity, "A/m")}};
      if (largest_H > 0 && largest_H < measurement.normal_curve.H.back())
        measurement.data_sheet.clear();
      has_curve = true;
    }
    if (!options.angles.empty())
      measurement.angle = options.angles[i] * pi / 180;
    else if (find_law(options.law).fitting.directions == FitDescription::Directions::two &&
             files.size() == 2 && !measurement.angle)
      measurement.angle = static_cast<double>(i) * pi / 2;
    if (!std::isfinite(measurement.angle.value_or(0)))
      throw InputError("--angles: give finite numbers of degrees");
    skip_loops(measurement, options.skipped_loops, n_loops);
    for (MeasuredLoop &loop : measurement.loops)
      if (const std::size_t n_dropped = largest_H > 0 ? clip(loop, largest_H) : 0; n_dropped > 0)
        measurement.notes.push_back(
            fmt::format("--max-field leaves out {} points, and the model turns at {:.4g} A/m",
                        n_dropped, reach_of(loop)));
    if (options.by_reference_points)
      reduce_to_reference_points(measurement);
    measurements.push_back(std::move(measurement));
  }
  for (const unsigned int skipped : options.skipped_loops)
    if (skipped < 1 || skipped > n_loops)
      throw InputError(fmt::format(
          "--skip-loop: there is no loop {}; the data hold {}, counted from 1", skipped, n_loops));
  if (!has_curve && !options.data.coercivity.empty())
    throw InputError(
        "--coercivity: only a normal curve needs it, and no file holds one; remove it");
  return measurements;
}

Series whole_loop(const Curve &falling, const std::string &label, const Series::Style style,
                  const int colour) {
  Series series{label, falling.H, falling.B, style, colour};
  series.add(std::nan(""), std::nan(""));
  for (std::size_t i = 0; i < falling.H.size(); ++i)
    series.add(-falling.H[i], -falling.B[i]);
  return series;
}

} // namespace remanence::internal
