#include "material/commands/fit_data.h"

#include "material/catalogue/built_in.h"
#include "material/catalogue/registry.h"
#include "material/commands/quantity.h"
#include "material/core/names.h"
#include "material/fit/branches.h"
#include "material/fit/data_sheet.h"
#include "material/fit/loss_table.h"
#include "material/fit/measurement_file.h"
#include "material/fit/objective.h"
#include "material/fit/stop/fit.h"
#include "material/io/material_file.h"

#include <remanence/constants.h>
#include <remanence/lin_loops.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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
                std::size_t &n_seen, const bool holds_more) {
  std::vector<MeasuredLoop> kept;
  for (MeasuredLoop &loop : measurement.loops)
    if (std::count(skipped.begin(), skipped.end(), ++n_seen) == 0)
      kept.push_back(std::move(loop));
    else
      measurement.notes.push_back(
          fmt::format("--skip-loop leaves out the loop to {:.4g} A/m", reach_of(loop)));
  if (kept.empty() && !measurement.loops.empty() && !holds_more)
    throw InputError(
        measurement.name +
        ": --skip-loop leaves none of its loops; keep one, or drop the file or its angle");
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

/// 0 if none is given, or the file is static.
double frequency_of_file(const DataOptions &options, const std::size_t file) {
  const std::vector<std::string> &given = options.frequencies;
  if (given.size() > 1 && given.size() != options.files.size())
    throw InputError(
        fmt::format("--frequency: there are {} for {} files; give one, or one for each, "
                    "with 0 for a file that needs none",
                    given.size(), options.files.size()));
  const std::string text = given.empty() ? "" : given[given.size() == 1 ? 0 : file];
  return text == "0" ? 0 : positive_quantity("--frequency", text, "Hz");
}

ReadOptions read_options(const DataOptions &options, const std::size_t file) {
  const std::vector<double> &turns = options.turns;
  if (turns.size() > 2 ||
      !std::all_of(turns.begin(), turns.end(), [](double n) { return n > 0 && std::isfinite(n); }))
    throw InputError("--turns: give the primary's and the secondary's, as in 100,50, or one "
                     "positive number for both");
  return {options.columns,
          options.decimal,
          positive_quantity("--volume", options.volume, "m3"),
          options.demagnetising_factor,
          options.where,
          frequency_of_file(options, file),
          turns.empty() ? 0 : turns.front(),
          turns.empty() ? 0 : turns.back(),
          positive_quantity("--section", options.section, "m2"),
          positive_quantity("--path-length", options.path_length, "m"),
          positive_quantity("--shunt", options.shunt, "ohm")};
}

void check_flags(const FitInputs &options) {
  const DataOptions &data = options.data;
  if (!options.angles.empty() && options.angles.size() != data.files.size())
    throw InputError(
        fmt::format("--angles: there are {} for {} files; give one for each, as in --angles 0,90",
                    options.angles.size(), data.files.size()));
  if (is_stop(options.law))
    return;
  if (!options.losses.empty())
    throw InputError("--loss: " + quote(options.law) +
                     " cannot be fitted to a figure of loss; use --law stop");
  for (std::size_t i = 1; i < data.files.size(); ++i)
    if (frequency_of_file(data, i) != frequency_of_file(data, 0))
      throw InputError(
          "--frequency: " + quote(options.law) +
          " cannot be fitted to several frequencies; give the files of one, or use --law stop");
  if (!data.frequencies.empty() && data.turns.empty())
    warn("--frequency: the fit of " + quote(options.law) +
         " takes loops as static; --law stop does not");
}

void replace_curve_by_loops(Measurement &measurement, const DataOptions &options,
                            const double largest_H) {
  const Curve &curve = measurement.normal_curve;
  measurement.loops = constructed_loops(measurement, options);
  // The two things that were measured outweigh the constructed points.
  if (largest_H == 0 || largest_H >= curve.H.back())
    measurement.data_sheet = {
        {"Hm", curve.H.back()},
        {"Bm", curve.B.back()},
        {"Hci", positive_quantity("--coercivity", options.coercivity, "A/m")}};
}

void pass_curve_on(Measurement &measurement, const DataOptions &options, const double largest_H) {
  if (!options.coercivity.empty())
    measurement.data_sheet["Hci"] = positive_quantity("--coercivity", options.coercivity, "A/m");
  const Curve &curve = measurement.normal_curve;
  Curve kept;
  for (std::size_t i = 0; i < curve.H.size(); ++i)
    if (largest_H == 0 || curve.H[i] <= largest_H) {
      kept.H.push_back(curve.H[i]);
      kept.B.push_back(curve.B[i]);
    }
  if (kept.H.size() == curve.H.size())
    return;
  if (kept.H.size() < 3)
    throw InputError(measurement.name +
                     ": --max-field leaves fewer than three points of its normal curve; raise it");
  measurement.notes.push_back(fmt::format("--max-field leaves out {} points of the normal curve",
                                          curve.H.size() - kept.H.size()));
  measurement.normal_curve = std::move(kept);
}

std::vector<Measurement> contents_of_file(const FitInputs &options, const std::size_t i,
                                          const double largest_H) {
  const DataOptions &data = options.data;
  const std::string &name = data.files[i];
  ReadOptions reading = read_options(data, i);
  if (const auto sheet = data.data_sheets.find(i); sheet != data.data_sheets.end()) {
    Measurement measurement{name};
    measurement.data_sheet = read_data_sheet(Setting::parse(sheet->second, name));
    return {measurement};
  }
  if (const auto table = data.tables.find(i); table != data.tables.end()) {
    reading.decimal = "."; // a program wrote it
    return is_stop(options.law) ? parse_measurements(table->second, name, reading)
                                : std::vector{parse_measurement(table->second, name, reading)};
  }
  return names_a_material(name) ? std::vector{loops_of_material(name, largest_H)}
         : is_stop(options.law) ? read_measurements(name, reading)
                                : std::vector{read_measurement(name, reading)};
}

/// One for each angle that the file holds.
std::vector<Measurement> measurements_in_file(const FitInputs &options, const std::size_t i,
                                              const double largest_H) {
  const std::vector<std::string> &files = options.data.files;
  std::vector<Measurement> all = contents_of_file(options, i, largest_H);
  if (!options.angles.empty() && all.size() > 1)
    throw InputError(files[i] +
                     ": it states several angles, so --angles cannot give it one; remove the "
                     "flag, or choose one, as in --where angle=0");
  if (!options.angles.empty())
    all[0].angle = options.angles[i] * pi / 180;
  else if (!is_stop(options.law) &&
           find_law(options.law).fitting.directions == FitDescription::Directions::two &&
           files.size() == 2 && !all[0].angle)
    all[0].angle = static_cast<double>(i) * pi / 2;
  if (!std::isfinite(all[0].angle.value_or(0)))
    throw InputError("--angles: give finite numbers of degrees");
  return all;
}

void clip_loops(Measurement &measurement, const double largest_H) {
  for (MeasuredLoop &loop : measurement.loops)
    if (const std::size_t n_dropped = largest_H > 0 ? clip(loop, largest_H) : 0; n_dropped > 0)
      measurement.notes.push_back(
          fmt::format("--max-field leaves out {} points, and the model turns at {:.4g} A/m",
                      n_dropped, reach_of(loop)));
}

Measurement loss_figure(const std::string &text, const std::optional<double> &angle) {
  Measurement measurement{"--loss", angle};
  try {
    const MeasuredLoss &loss = measurement.losses.emplace_back(parse_loss_figure(text));
    measurement.notes.push_back(fmt::format(
        "{} is read as {:g} {}/{} at {:g} T and {:g} Hz", quote(text), loss.loss,
        loss.frequency > 0 ? "W" : "J", loss.is_per_mass ? "kg" : "m3", loss.peak, loss.frequency));
  } catch (const InputError &error) {
    throw InputError("--loss " + quote(text) + ": " + error.what());
  }
  return measurement;
}

bool has_period(const Measurement &measurement) {
  return std::any_of(measurement.loops.begin(), measurement.loops.end(),
                     [](const MeasuredLoop &loop) { return !loop.in_time.H.empty(); });
}

} // namespace

Measurement read_data_file(const std::string &file, const DataOptions &options) {
  return read_measurement(file, read_options(options, 0));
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

std::vector<Measurement> gather_data(const FitInputs &options) {
  check_flags(options);
  const DataOptions &data = options.data;
  const double largest_H = positive_quantity("--max-field", options.largest_field, "A/m");
  std::vector<Measurement> measurements;
  std::size_t n_loops = 0;
  bool has_curve = false, has_record = false;
  for (std::size_t i = 0; i < data.files.size(); ++i)
    for (Measurement &measurement : measurements_in_file(options, i, largest_H)) {
      has_record = has_record || has_period(measurement);
      if (!measurement.normal_curve.H.empty()) {
        (is_stop(options.law) ? pass_curve_on : replace_curve_by_loops)(measurement, data,
                                                                        largest_H);
        has_curve = true;
      }
      skip_loops(measurement, options.skipped_loops, n_loops,
                 is_stop(options.law) &&
                     (!measurement.losses.empty() || !measurement.normal_curve.H.empty()));
      clip_loops(measurement, largest_H);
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
  if (!has_record &&
      !(data.turns.empty() && (data.section + data.path_length + data.shunt).empty()))
    throw InputError(
        "--turns, --section, --path-length and --shunt describe a record of current and "
        "voltage, and no file holds one; remove them");
  for (const std::string &figure : options.losses)
    measurements.push_back(loss_figure(figure, measurements[0].angle));
  return measurements;
}

} // namespace remanence::internal
