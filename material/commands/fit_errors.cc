#include "material/commands/fit_errors.h"

#include "material/core/names.h"
#include "material/io/text_file.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

std::string percent(const Comparison &figure) {
  const double error = 100 * (figure.model / figure.data - 1);
  return std::isfinite(error) ? fmt::format("{:+.1f} %", error) : "-";
}

std::vector<std::string> notes_of(const std::vector<Measurement> &measurements) {
  std::vector<std::string> notes;
  for (const Measurement &measurement : measurements)
    for (const std::string &note : measurement.notes)
      notes.push_back(measurements.size() > 1 ? file_name(measurement.name) + ": " + note : note);
  return notes;
}

double degrees_of(const Measurement &measurement) {
  return measurement.angle.value_or(0) * 180 / pi;
}

std::string loops_as_text(const FitResult &result, const std::vector<Measurement> &measurements) {
  std::vector<double> frequencies;
  for (const Measurement &measurement : measurements)
    for (const MeasuredLoop &loop : measurement.loops)
      frequencies.push_back(loop.frequency);
  const bool has_frequencies = result.material.parameters.count("fitted_frequency") != 0 &&
                               frequencies.size() == result.loops.size();
  constexpr auto row = "{:>4} {:>6} {:>10} {:>9} {:>11} {:>10} {:>9}{}\n";
  std::string text = fmt::format(row, "loop", "angle", "H (A/m)", "RMS (T)", "coercivity",
                                 "remanence", "area", has_frequencies ? "    f (Hz)" : "");
  for (std::size_t i = 0; i < result.loops.size(); ++i) {
    const LoopFit &loop = result.loops[i];
    text +=
        fmt::format(row, i + 1, fmt::format("{:g}", degrees_of(measurements[loop.measurement])),
                    fmt::format("{:.4g}", loop.amplitude), fmt::format("{:.3g}", loop.rms_error),
                    percent(loop.coercivity), percent(loop.remanence), percent(loop.area),
                    has_frequencies ? fmt::format("{:>10.5g}", frequencies[i]) : "");
  }
  return result.loops.empty() ? "" : text;
}

/// A line for each direction and frequency.
std::string losses_as_text(const FitResult &result, const std::vector<Measurement> &measurements) {
  if (result.losses.empty())
    return "";
  std::map<std::pair<double, double>, std::vector<LossFit>> groups;
  for (const LossFit &loss : result.losses)
    groups[{degrees_of(measurements[loss.measurement]), loss.frequency}].push_back(loss);
  constexpr auto row = "{:>7} {:>6} {:>8} {:>9} {:>9} {:>9}\n";
  std::string text = fmt::format("RMS error in loss: {:.2f} %\n", 100 * result.loss_rms_error) +
                     fmt::format(row, "f (Hz)", "angle", "entries", "RMS", "worst", "at B (T)");
  for (const auto &[condition, losses] : groups) {
    const auto error = [](const LossFit &loss) {
      return std::abs(loss.energy.model / loss.energy.data - 1);
    };
    const LossFit *worst = &losses.front();
    double mean_square = 0;
    for (const LossFit &loss : losses) {
      mean_square += error(loss) * error(loss) / static_cast<double>(losses.size());
      worst = error(loss) > error(*worst) ? &loss : worst;
    }
    text += fmt::format(row, fmt::format("{:g}", condition.second),
                        fmt::format("{:g}", condition.first), losses.size(),
                        fmt::format("{:.1f} %", 100 * std::sqrt(mean_square)),
                        percent(worst->energy), fmt::format("{:.3g}", worst->peak_B));
  }
  return text;
}

} // namespace

std::string file_name(const std::string &path) {
  return quote(as_utf8(std::filesystem::path(path).filename()));
}

std::string errors_as_text(const FitResult &result, const std::vector<Measurement> &measurements) {
  std::string text = fmt::format("RMS error in B: {:.3g} T, {:.2f} % of the largest B\n",
                                 result.rms_error, 100 * result.rms_error / result.largest_B);
  if (std::abs(result.corrected_rms_error - result.rms_error) > 1e-6 * result.largest_B)
    text += fmt::format("That is against the data as given; without their drift and offset it is "
                        "{:.3g} T, {:.2f} %\n",
                        result.corrected_rms_error,
                        100 * result.corrected_rms_error / result.largest_B);
  text += loops_as_text(result, measurements) + losses_as_text(result, measurements);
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
  if (!result.losses.empty())
    json["loss_rms_error"] = result.loss_rms_error;
  for (const LossFit &loss : result.losses) {
    Json entry = {{"frequency_Hz", loss.frequency},
                  {"B_T", loss.peak_B},
                  {"angle_deg", degrees_of(measurements[loss.measurement])},
                  {"loss_J_per_m3", pair(loss.energy)}};
    if (const Parameters &all = result.material.parameters;
        all.count("density") != 0 && loss.frequency > 0) {
      const double factor = loss.frequency / all.at("density").number();
      entry["loss_W_per_kg"] = pair({factor * loss.energy.data, factor * loss.energy.model});
    }
    json["losses"].push_back(entry);
  }
  for (const CurveFit &curve : result.normal_curves)
    json["normal_curves"].push_back({{"angle_deg", degrees_of(measurements[curve.measurement])},
                                     {"rms_error_T", curve.rms_error}});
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

} // namespace remanence::internal
