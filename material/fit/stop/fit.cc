#include "material/fit/stop/fit.h"

#include "material/catalogue/registry.h"
#include "material/core/names.h"
#include "material/core/validation.h"
#include "material/fit/conditions.h"
#include "material/fit/stop/comparison.h"
#include "material/fit/stop/equations.h"
#include "material/fit/verdict.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// More would take longer than a few seconds, and tell nothing more.
constexpr std::size_t max_losses = 2000;

Parameters checked(const FitRequest &request) {
  if (!request.bounds.empty())
    throw InputError("fit: a `stop` law's tables take no bounds; remove them, and set any constant "
                     "that you know");
  Parameters fixed;
  const std::vector<Parameter> &table = find_law(request.fixed.law).parameters;
  for (const auto &[name, value] : request.fixed.parameters) {
    const auto parameter =
        std::find_if(table.begin(), table.end(),
                     [&, &name = name](const Parameter &p) { return p.name == name; });
    if (parameter == table.end())
      throw ParameterError(name, "unknown parameter; " + suggest(name, names_of(table)));
    if (parameter->kind == Parameter::Kind::table)
      throw ParameterError(name, "the fit makes this table; give a normal curve as data instead");
    fixed.merge(validated({*parameter}, {{name, value}}));
  }
  return fixed;
}

double saturation(const Evidence &evidence, const Parameters &fixed,
                  std::vector<std::string> &warnings) {
  double reached = 0;
  for (const auto &[H, B] : evidence.outlines)
    reached = std::max(reached, B.back() - mu0 * H.back());
  if (const auto given = fixed.find("Bs"); given != fixed.end()) {
    if (given->second.number() < reached)
      throw ParameterError("Bs",
                           fmt::format("{:g} T is below the polarisation of {:.4g} T that the "
                                       "data reach; raise it, or leave it to the fit",
                                       given->second.number(), reached));
    return given->second.number();
  }
  constexpr double far = 1.1;
  const double Bs = rounded(likely_saturation(evidence), 4);
  if (Bs > far * reached)
    warnings.push_back(fmt::format(
        "the data end at {:.3g} T, short of saturation, so Bs is assumed to be {:.3g} T. It shapes "
        "the curve beyond them, and rotational loss; set it if you know it",
        reached, Bs));
  return Bs;
}

/// What the material does where the data are silent.
void add_gaps(const Evidence &evidence, const std::vector<Measurement> &measurements,
              std::vector<std::string> &warnings) {
  double least = HUGE_VAL, most = 0;
  for (const Evidence::Loss &loss : evidence.losses) {
    least = std::min(least, loss.swing.amplitude());
    most = std::max(most, loss.swing.amplitude());
  }
  if (evidence.loops.empty())
    warnings.emplace_back("no loop was given, so the loops' shape and remanence are assumed");
  if (constexpr double narrow = 2; most < narrow * least)
    warnings.push_back(fmt::format(
        "{}, so elsewhere hysteresis loss is assumed to go as B^{}; add losses or loops at other "
        "amplitudes",
        most == 0       ? "the data hold no loss"
        : most == least ? fmt::format("loss is known only at {:.3g} T", most)
                        : fmt::format("loss is known only from {:.3g} to {:.3g} T", least, most),
        steinmetz_power));
  for (const Evidence::NormalCurve &curve : evidence.curves)
    if (constexpr double late = 0.5;
        curve.B.front() > late * curve.B.back() && evidence.loops.empty())
      warnings.push_back(fmt::format("{}: the curve starts at {:.3g} T, so the permeability below "
                                     "that is a guess; add points at lower fields",
                                     measurements[curve.measurement].name, curve.B.front()));
  for (std::size_t axis = 0; axis < 2 && evidence.outlines.size() == 2; ++axis) {
    const auto has_near = [&](const auto &data) {
      constexpr double within_30_degrees = 0.26;
      return std::any_of(data.begin(), data.end(), [&](const Origin &origin) {
        return std::abs(origin.across - static_cast<double>(axis)) < within_30_degrees;
      });
    };
    const bool has_curve = has_near(evidence.curves) || has_near(evidence.loops);
    if (!has_curve || !(has_near(evidence.losses) || has_near(evidence.crossings)))
      warnings.push_back(fmt::format("no {} lies near {} degrees, so that axis is assumed from the "
                                     "other directions; add one",
                                     has_curve ? "loss" : "curve or loop", 90 * axis));
  }
  if (const std::string difference = temperature_difference(measurements); !difference.empty())
    warnings.push_back(difference + "; fit each temperature alone");
}

/// Both rises follow B itself, and the data tell of them only in symmetric cycles.
void add_doubt_of_rise(const Parameters &parameters, std::vector<std::string> &warnings) {
  const auto number = [&](const char *key) {
    return parameters.count(key) != 0 ? parameters.at(key).number() : 0;
  };
  constexpr double large = 3;
  const double B = number("fitted_b");
  if (number("excess_rise") * B * B > large * number("excess"))
    warnings.emplace_back("most of the excess loss rises with B, so it is probably too high for a "
                          "ripple on a bias, or for a field that rotates near saturation; to go "
                          "without that rise, use --set excess_rise=0");
}

/// The curve's end, unless the losses end far below it.
double known_B(const Evidence &evidence) {
  constexpr double far_below = 2. / 3;
  double reach = 0;
  for (const Evidence::Loss &loss : evidence.losses)
    reach = std::max(reach, loss.swing.reach());
  return reach > 0 && reach < far_below * evidence.largest_B ? reach : evidence.largest_B;
}

FitResult fit_with(const SheetPlan &plan, const Evidence &evidence,
                   const std::vector<Measurement> &measurements, const FitRequest &request) {
  std::vector<std::string> warnings = plan.assumptions;
  Material material{"stop", plan.parameters};
  material.parameters.merge(
      solve_for_stops(evidence, plan, saturation(evidence, plan.parameters, warnings)));
  material.parameters.emplace("fitted_b", rounded(known_B(evidence), 3));
  if (plan.highest_frequency > 0)
    material.parameters.emplace("fitted_frequency", rounded(plan.highest_frequency, 4));
  add_gaps(evidence, measurements, warnings);
  add_doubt_of_rise(material.parameters, warnings);

  FitResult result = compare_by_B(material, evidence, measurements);
  FitResult corrected = result;
  corrected.rms_error = result.corrected_rms_error;
  const Verdict verdict = judge(corrected, measurements, request);
  result.quality = verdict.quality;
  result.verdict = verdict.text;
  for (const std::vector<std::string> &more :
       {verdict.doubts, warnings, build_quietly(material)->warnings()})
    result.warnings.insert(result.warnings.end(), more.begin(), more.end());
  return result;
}

} // namespace

bool is_stop(const std::string &law) {
  return lower_case(law) == "stop";
}

FitResult fit_stop(const std::vector<Measurement> &measurements, const FitRequest &request) {
  const Parameters fixed = checked(request);
  std::size_t n_losses = 0;
  for (const Measurement &measurement : measurements)
    n_losses += measurement.losses.size();
  if (n_losses > max_losses)
    throw InputError(
        fmt::format("a fit takes up to {} losses, not {}; choose some", max_losses, n_losses));

  const std::optional<double> density = density_of(measurements, fixed);
  const Evidence evidence(measurements, density);
  SheetPlan plan(evidence, measurements, fixed, density);
  FitResult result = fit_with(plan, evidence, measurements, request);
  constexpr double good_loss = 0.04; // RMS
  if ((result.quality != FitQuality::acceptable || result.loss_rms_error > good_loss) &&
      plan.release_excess(evidence))
    if (FitResult other = fit_with(plan, evidence, measurements, request);
        std::pair(other.quality, other.loss_rms_error) <
        std::pair(result.quality, result.loss_rms_error / 2))
      return other;
  return result;
}

} // namespace remanence::internal
