#include "material/fit/stop/sheet_plan.h"

#include "material/core/interpolation.h"
#include "material/core/plausibility.h"

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {
namespace {

/// Of excess to hysteresis loss at 50 Hz: near that of the two makers' tables of docs/stop.md.
constexpr double usual_excess_ratio = 1. / 3, mains = 50;

/// The value that was set, or else the one that the files agree on.
std::optional<double> stated(const std::vector<Measurement> &measurements, const Parameters &fixed,
                             const std::string &key, std::optional<double> Measurement::*member) {
  if (fixed.count(key) != 0)
    return fixed.at(key).number();
  std::optional<double> found;
  for (const Measurement &measurement : measurements)
    if (const std::optional<double> &value = measurement.*member) {
      if (found && std::abs(*value / *found - 1) > 1e-6)
        throw InputError(fmt::format("{}: its {} is {:g}, but another file's is {:g}; fit each "
                                     "grade alone, or set one value",
                                     measurement.name, key, *value, *found));
      found = value;
    }
  return found;
}

/// How many frequencies are far enough apart to tell kinds of loss from each other.
std::size_t n_frequencies(const Evidence &evidence) {
  constexpr double least_ratio = 1.5; // so 50 and 60 Hz are one
  std::vector<double> all;
  all.reserve(evidence.losses.size());
  for (const Evidence::Loss &loss : evidence.losses)
    all.push_back(loss.frequency);
  std::sort(all.begin(), all.end());
  return std::unique(all.begin(), all.end(),
                     [](double low, double high) { return high <= least_ratio * low; }) -
         all.begin();
}

/// Silicon and aluminium lower the density of iron as they raise its resistivity. This is the line
/// from 15 micro-ohm cm at 7860 kg/m3 to 55 at 7600.
std::optional<double> resistivity_of_steel(const double density) {
  constexpr double lightest = 7450, heaviest = 7870;
  if (density < lightest || density > heaviest)
    return {};
  return 1e-8 * std::round(15 + 40 * (7860 - density) / 260);
}

} // namespace

std::optional<double> density_of(const std::vector<Measurement> &measurements,
                                 const Parameters &fixed) {
  return stated(measurements, fixed, "density", &Measurement::density);
}

SheetPlan::SheetPlan(const Evidence &evidence, const std::vector<Measurement> &measurements,
                     Parameters fixed, const std::optional<double> density)
    : parameters(std::move(fixed)) {
  if (density)
    parameters["density"] = *density;
  for (const Evidence::Loss &loss : evidence.losses)
    highest_frequency = std::max(highest_frequency, loss.frequency);
  find_sheet(evidence, measurements);
  if (sheet.classical_drag == 0)
    return;
  refuse_losses_below_classical(evidence, measurements);
  plan_excess(evidence);
}

void SheetPlan::find_sheet(const Evidence &evidence, const std::vector<Measurement> &measurements) {
  const auto thickness = stated(measurements, parameters, "thickness", &Measurement::thickness);
  if (!thickness) {
    for (const Evidence::Loss &loss : evidence.losses)
      if (loss.frequency > 0 && (!loss.is_of_loop || n_frequencies(evidence) > 1))
        throw InputError(fmt::format(
            "{}: a loss at {:g} Hz includes eddy currents, which need the sheet's thickness; set "
            "it, as in --set thickness=0.35mm. For a ferrite or a powder core, set its least width",
            measurements[loss.measurement].name, loss.frequency));
    if (highest_frequency > 0)
      assumptions.push_back(fmt::format(
          "the loops are taken as static, so the material holds their eddy loss at {:g} Hz and "
          "suits no other frequency; set the thickness and resistivity to take it out",
          highest_frequency));
    return;
  }
  parameters["thickness"] = *thickness;
  if (const auto known =
          stated(measurements, parameters, "resistivity", &Measurement::resistivity)) {
    parameters["resistivity"] = *known;
  } else {
    const auto likely = parameters.count("density") != 0
                            ? resistivity_of_steel(parameters.at("density").number())
                            : std::nullopt;
    if (!likely)
      throw InputError("fit: eddy currents need the resistivity; set it, as in --set "
                       "resistivity=50e-8 for silicon steel, or 5 for a power ferrite");
    parameters["resistivity"] = *likely;
    assumptions.push_back(
        fmt::format("the resistivity is assumed to be {:g} ohm m, as in a silicon "
                    "steel of that density; set it if you know it",
                    *likely));
  }
  constexpr int n_digits = 3;
  sheet = {classical_drag(*thickness, parameters.at("resistivity").number()),
           parameters.emplace("skin_mu_r", rounded(evidence.largest_mu_r, n_digits))
               .first->second.number(),
           parameters.emplace("skin_share", saturating_skin_share).first->second.number()};
}

void SheetPlan::refuse_losses_below_classical(const Evidence &evidence,
                                              const std::vector<Measurement> &measurements) const {
  const Sheet all_skin{sheet.classical_drag, sheet.skin_mu_r, 1};
  for (const Evidence::Loss &loss : evidence.losses)
    if (const double least = SheetCycle(all_skin, loss.flux, loss.frequency).loss().known;
        loss.energy < least)
      throw InputError(fmt::format(
          "{}: the loss at {:.3g} T and {:g} Hz is only {:.2g} of the classical eddy loss of a "
          "sheet of {:g} mm and {:g} ohm m; check those two, the density, and the loss's unit",
          measurements[loss.measurement].name, loss.swing.amplitude(), loss.frequency,
          loss.energy / least, 1e3 * parameters.at("thickness").number(),
          parameters.at("resistivity").number()));
}

void SheetPlan::plan_excess(const Evidence &evidence) {
  if (highest_frequency == 0) {
    if (parameters.count("excess") == 0)
      assumptions.emplace_back(
          "no loss or loop has a frequency, so all is taken as static, and the "
          "sheets get no excess loss; give the frequency if there is one");
    return;
  }
  // The usual ratio is taken at the lowest frequency, near the middle of the curve.
  constexpr double most_share = 0.7;
  const auto remoteness = [&](const Evidence::Loss &loss) {
    return std::pair(loss.frequency > 0 ? loss.frequency : HUGE_VAL,
                     std::abs(loss.swing.amplitude() - 0.6 * evidence.largest_B));
  };
  const auto excess_that_takes = [&](const Evidence::Loss &loss, const double share) {
    const SheetTerms terms = cycle(loss.flux, loss.frequency).loss();
    return loss.frequency > 0 ? share * std::max(0.0, loss.energy - terms.known) / terms.per_unit[0]
                              : HUGE_VAL;
  };
  const Evidence::Loss &reference = *std::min_element(
      evidence.losses.begin(), evidence.losses.end(),
      [&](const auto &a, const auto &b) { return remoteness(a) < remoteness(b); });
  const double ratio = usual_excess_ratio * std::sqrt(reference.frequency / mains),
               share = std::min(most_share, ratio / (1 + ratio));
  usual_excess = rounded(excess_that_takes(reference, share), 3);

  const std::size_t n_apart = n_frequencies(evidence);
  for (std::size_t i = 0; i < is_free.size(); ++i)
    is_free[i] = n_apart > 1 && parameters.count(sheet_unknowns[i]) == 0;
  // In a metal, eddy currents are what goes as the rate, and the sheet gives those.
  is_free.back() = is_free.back() && parameters.at("resistivity").number() > most_resistive_metal;
  is_excess_assumed = n_apart == 1 && parameters.emplace("excess", usual_excess).second;
  if (is_excess_assumed)
    assumptions.push_back(fmt::format(
        "one frequency cannot tell excess loss from hysteresis, so excess is assumed to be {:.0f} "
        "% of the two at {:.2g} T and {:g} Hz, as in non-oriented steel; add a loss at another "
        "frequency, or set it, as in --set excess=0.5",
        100 * share, reference.swing.amplitude(), reference.frequency));
}

bool SheetPlan::release_excess(const Evidence &evidence) {
  // Of the rectangle round a static loop. Grain-oriented steel comes near 1.
  constexpr double most_loss = 2;
  const auto is_too_large = [&](const Evidence::Loss &loss) {
    const Curve &outline = evidence.outline_of(loss);
    const double B = loss.swing.amplitude();
    return loss.energy - cycle(loss.flux, loss.frequency).loss().known >
           most_loss * 4 * B * interpolate(outline.B, outline.H, loss.swing.reach()).value;
  };
  if (!is_excess_assumed ||
      std::any_of(evidence.losses.begin(), evidence.losses.end(), is_too_large))
    return false;
  is_excess_assumed = false;
  parameters.erase("excess");
  is_free[0] = true;
  is_free[1] = parameters.count(sheet_unknowns[1]) == 0;
  assumptions.back() = "the curve is too steep for the usual share of hysteresis, as in "
                       "grain-oriented steel, so the rest is taken as excess loss; add a loss at "
                       "another frequency. For a non-oriented steel, check the loss's unit";
  return true;
}

SheetCycle SheetPlan::cycle(const Flux &flux, const double frequency) const {
  return {sheet, flux, frequency};
}

SheetTerms SheetPlan::settled(SheetTerms terms) const {
  for (std::size_t i = 0; i < is_free.size(); ++i)
    if (!is_free[i]) {
      if (const auto given = parameters.find(sheet_unknowns[i]); given != parameters.end())
        terms.known += given->second.number() * terms.per_unit[i];
      terms.per_unit[i] = 0;
    }
  return terms;
}

double SheetPlan::rough_hysteresis(const Evidence::Loss &loss) const {
  constexpr double least_share = 0.1;
  const SheetTerms terms = settled(cycle(loss.flux, loss.frequency).loss());
  return std::max(least_share * loss.energy,
                  loss.energy - terms.known - usual_excess * terms.per_unit[0]);
}

} // namespace remanence::internal
