#include "app/arguments.h"
#include "app/fit/data.h"
#include "app/json.h"
#include "material/catalogue/registry.h"
#include "material/core/names.h"
#include "material/fit/branches.h"
#include "material/fit/objective.h"
#include "material/io/material_file.h"
#include "material/io/text_file.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

FitRequest request_of(const FitOptions &options) {
  const LawDescription &law = find_law(options.law);
  std::vector<std::string> assignments = options.fixed;
  if (!options.form.empty())
    assignments.push_back("form=" + options.form);
  if (!options.anhysteretic.empty())
    assignments.push_back("anhysteretic=" + options.anhysteretic);
  const Setting fixed = Setting::parse("", "fit", assignments);
  fixed.allow_only(names_of(law.parameters));
  for (const char *key : {"axis", "second_axis", "kappa_axis", "table"})
    if (const auto setting = fixed.find(key))
      setting->fail("a fit has no use for it; set it in the material file afterwards");

  FitRequest request{{law.name, read_parameters(law, fixed)}};
  for (const std::string &text : options.bounds) {
    const std::size_t equals = text.find('='), colon = text.find(':');
    const auto parameter =
        std::find_if(law.parameters.begin(), law.parameters.end(),
                     [&](const Parameter &p) { return p.name == text.substr(0, equals); });
    if (colon == std::string::npos || equals > colon || parameter == law.parameters.end())
      throw InputError("--bounds " + quote(text) +
                       ": write KEY=LOW:HIGH, with a parameter of the law, as in c=0.1:0.5");
    const auto end = [&](const std::string &number, double open) {
      try {
        return number.empty() ? open : parse_quantity(number, parameter->unit);
      } catch (const InputError &error) {
        throw InputError("--bounds " + quote(text) + ": " + error.what());
      }
    };
    request.bounds[parameter->name] =
        Range::between(end(text.substr(equals + 1, colon - equals - 1), -HUGE_VAL),
                       end(text.substr(colon + 1), HUGE_VAL));
  }
  return request;
}

std::string percent(const Comparison &figure) {
  const double error = 100 * (figure.model / figure.data - 1);
  return std::isfinite(error) ? fmt::format("{:+.1f} %", error) : "-";
}

std::string file_name(const Measurement &measurement) {
  return quote(as_utf8(std::filesystem::path(measurement.name).filename()));
}

std::vector<std::string> notes_of(const std::vector<Measurement> &measurements) {
  std::vector<std::string> notes;
  for (const Measurement &measurement : measurements)
    for (const std::string &note : measurement.notes)
      notes.push_back(measurements.size() > 1 ? file_name(measurement) + ": " + note : note);
  return notes;
}

std::string errors_as_text(const FitResult &result, const std::vector<Measurement> &measurements) {
  std::string text = fmt::format("RMS error in B: {:.3g} T, {:.2f} % of the largest B\n",
                                 result.rms_error, 100 * result.rms_error / result.largest_B);
  if (std::abs(result.corrected_rms_error - result.rms_error) > 1e-6 * result.largest_B)
    text += fmt::format("That is against the data as given; without their drift and offset it is "
                        "{:.3g} T, {:.2f} %\n",
                        result.corrected_rms_error,
                        100 * result.corrected_rms_error / result.largest_B);
  constexpr auto row = "{:>4} {:>6} {:>10} {:>9} {:>11} {:>10} {:>9}\n";
  text +=
      fmt::format(row, "loop", "angle", "H (A/m)", "RMS (T)", "coercivity", "remanence", "area");
  for (std::size_t i = 0; i < result.loops.size(); ++i) {
    const LoopFit &loop = result.loops[i];
    text += fmt::format(
        row, i + 1,
        fmt::format("{:g}", measurements[loop.measurement].angle.value_or(0) * 180 / pi),
        fmt::format("{:.4g}", loop.amplitude), fmt::format("{:.3g}", loop.rms_error),
        percent(loop.coercivity), percent(loop.remanence), percent(loop.area));
  }
  for (const auto &sheet : result.data_sheets)
    for (const auto &[key, figure] : sheet)
      text += fmt::format("{:<6} given {:<10.5g} model {:<10.5g} {}\n", key, figure.data,
                          figure.model, percent(figure));
  for (const std::string &note : notes_of(measurements))
    text += "Note: " + note + "\n";
  return text;
}

Json errors_as_json(const FitResult &result, const std::vector<Measurement> &measurements) {
  constexpr std::array qualities = {"acceptable", "bad", "hopeless"};
  const auto pair = [](const Comparison &figure) {
    return Json{{"data", figure.data}, {"model", figure.model}};
  };
  Json json = {{"quality", qualities.at(static_cast<std::size_t>(result.quality))},
               {"verdict", result.verdict},
               {"law", result.material.law},
               {"parameters", to_json(result.material.parameters)},
               {"rms_error_T", result.rms_error},
               {"largest_B_T", result.largest_B},
               {"loops", Json::array()},
               {"data_sheets", Json::array()},
               {"warnings", result.warnings},
               {"notes", notes_of(measurements)},
               {"corrected_rms_error_T", result.corrected_rms_error}};
  for (const LoopFit &loop : result.loops)
    json["loops"].push_back({{"amplitude_A_per_m", loop.amplitude},
                             {"rms_error_T", loop.rms_error},
                             {"coercivity_A_per_m", pair(loop.coercivity)},
                             {"remanence_T", pair(loop.remanence)},
                             {"loss_J_per_m3", pair(loop.area)}});
  for (const auto &sheet : result.data_sheets) {
    Json &entries = json["data_sheets"].emplace_back(Json::object());
    for (const auto &[key, figure] : sheet)
      entries[key] = pair(figure);
  }
  return json;
}

/// The points as they were given, within `view` of H = 0.
Series dots_of(const MeasuredLoop &loop, const double view, const std::string &label) {
  Series all =
      whole_loop(loop.recorded.empty() ? loop.falling : Curve(), label, Series::Style::dots, 5);
  for (const RecordedPoint &point : loop.recorded)
    all.add(point.H, point.B);
  Series dots{label, {}, {}, Series::Style::dots, 5};
  for (std::size_t i = 0; i < all.x.size(); ++i)
    if (std::abs(all.x[i]) <= view)
      dots.add(all.x[i], all.y[i]);
  return dots;
}

Series line_of(const std::shared_ptr<const Law> &law, const double angle, const MeasuredLoop &loop,
               const double view, const std::string &label) {
  Series line{label, {}, {}, Series::Style::line, 1};
  for (const double side : {1, -1}) {
    const double bias = side * loop.bias;
    std::vector<double> H;
    for (int i = 300; i >= -300; --i)
      H.push_back(std::clamp(std::min(view, reach_of(loop)) * std::sinh(i / 100.0) / std::sinh(3.0),
                             bias - loop.amplitude, bias + loop.amplitude));
    const Curve branch = simulate_branch(law, angle, loop.amplitude, H, bias);
    for (std::size_t i = 0; i < H.size(); ++i)
      if (std::abs(H[i]) <= view)
        line.add(side * H[i], side * branch.B[i]);
    line.add(std::nan(""), std::nan(""));
  }
  return line;
}

/// For each file, every loop whole; and round the origin, if the loops are slim.
std::vector<Plot> plots_of(const FitResult &result, const std::vector<Measurement> &measurements) {
  const auto law = build_quietly(result.material);
  const bool is_anisotropic =
      std::any_of(measurements.begin(), measurements.end(), [&](const Measurement &m) {
        return m.angle.value_or(0) != measurements[0].angle.value_or(0);
      });
  std::vector<Plot> plots;
  for (std::size_t m = 0; m < measurements.size(); ++m) {
    const Outline outline = outline_of(measurements[m]);
    std::vector<MeasuredLoop> loops = measurements[m].loops;
    for (const LoopFit &points : result.loops)
      if (points.measurement == m && measurements[m].loops.empty())
        loops.push_back({points.amplitude, points.data});
    for (const double view : {outline.H, 2 * (outline.coercivity + outline.knee)}) {
      if (view != outline.H && view > outline.H / 2)
        continue;
      Plot &plot = plots.emplace_back(
          Plot{view == outline.H ? std::filesystem::path(measurements[m].name).filename().string()
                                 : "Round the origin",
               "H (A/m)", "B (T)"});
      const double angle = is_anisotropic ? measurements[m].angle.value_or(0) : 0;
      for (const MeasuredLoop &loop : loops) {
        const bool is_first = plot.series.empty();
        plot.series.push_back(dots_of(loop, view, is_first ? "data" : ""));
        plot.series.push_back(line_of(law, angle, loop, view, is_first ? result.material.law : ""));
      }
      std::stable_partition(plot.series.begin(), plot.series.end(), [](const Series &series) {
        return series.style == Series::Style::dots;
      });
    }
  }
  return plots;
}

} // namespace

void fit_command(const FitOptions &options) {
  check_outputs({options.output, options.plot},
                {options.data.files.begin(), options.data.files.end()});
  const FitRequest request = request_of(options);
  const std::vector<Measurement> measurements = gather_data(options);
  FitResult result = fit(measurements, request);
  if (!options.data.coercivity.empty())
    result.warnings.emplace_back("the errors are against loops constructed from the normal curve, "
                                 "not against measured ones");
  const bool is_hopeless = result.quality == FitQuality::hopeless;
  if (!result.verdict.empty())
    warn(result.verdict);
  for (const std::string &warning : result.warnings)
    warn(warning);

  const std::string errors = errors_as_text(result, measurements),
                    material = to_toml(result.material);
  const std::string headline = result.verdict.empty() ? "" : "# " + result.verdict + "\n";
  if (!options.output.empty() && !is_hopeless) {
    std::string comments = headline;
    for (const Measurement &measurement : measurements)
      comments += "# Fitted to " + file_name(measurement) + "\n";
    for (const std::string_view line : split_lines(errors))
      comments += fmt::format("# {}\n", line);
    for (const std::string &warning : result.warnings)
      comments += "# Warning: " + as_utf8(warning) + "\n";
    write_text(options.output, comments + "\n" + material);
  }
  if (!options.plot.empty())
    write_text(options.plot, to_svg(plots_of(result, measurements)));
  fmt::print("{}", options.json ? to_text(errors_as_json(result, measurements))
                                : headline + material + "\n" + errors);
  if (is_hopeless)
    throw ConvergenceError("the fit is too far from the data to use, so no material is written");
}

} // namespace remanence::internal
