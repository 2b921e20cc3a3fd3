// What the fitter must know of the Jiles-Atherton law. The ranges are wide enough for any real
// material of the measured size. The guesses are spread over the ratios of ordinary ones, and only
// choose where a search starts.

#include "material/laws/jiles_atherton/fitting.h"

#include "material/core/fitting.h"
#include "material/laws/jiles_atherton/paper_method.h"
#include "material/laws/jiles_atherton/uniaxial_moment.h"

#include <remanence/constants.h>

namespace remanence::internal {
namespace {

using Scale = Unknown::Scale;

bool is_general(const Parameters &parameters) {
  const auto curve = parameters.find("anhysteretic");
  return curve != parameters.end() && curve->second.holds<std::string>() &&
         curve->second.word() == "general";
}

bool is_oblique(const double angle) {
  const double across = std::abs(std::sin(angle));
  return across > 1e-6 && across < 1 - 1e-12; // a microradian from either axis
}

/// The M and h at which a user's anhysteretic table is half way up; 1 for the built-in curves.
std::array<double, 2> table_scales(const Parameters &fixed) {
  const auto table = fixed.find("anhysteretic_table");
  if (table == fixed.end())
    return {1, 1};
  const std::vector<double> &h = table->second.columns().at(0), &m = table->second.columns().at(1);
  constexpr double langevin_half_way = 1.8;
  return {m.back(), h.at(std::lower_bound(m.begin(), m.end() - 1, m.back() / 2) - m.begin()) /
                        langevin_half_way};
}

std::vector<Unknown> unknowns(const Parameters &fixed, const Outline &outline) {
  constexpr double beyond_any_Ms = 2.5e6; // A/m
  const double M = outline.B / mu0;
  const auto [m_scale, h_scale] = table_scales(fixed);
  const bool is_shared = is_general(fixed);
  std::vector<Unknown> unknowns = {
      {"Ms", Scale::logarithmic,
       Range::between(1e-4 * M / m_scale, std::max(beyond_any_Ms, 3 * M) / m_scale), !is_shared},
      {"a", Scale::logarithmic, within_factor(outline.knee / h_scale, 300), !is_shared},
      {"k", Scale::logarithmic, within_factor(outline.coercivity, 100)},
      {"c", Scale::linear, Range::between(0, 0.99), true, 0.3},
      {"alpha", Scale::linear, Range::between(-10, 1), true,
       3 * (outline.knee + outline.coercivity) / M}};
  if (is_shared)
    unknowns.push_back({"kappa", Scale::linear, Range::between(-50, 50), false, 3});
  return unknowns;
}

Parameters draw(const Parameters &fixed, const Outline &outline, Dice &dice) {
  const auto [m_scale, h_scale] = table_scales(fixed);
  const double M = std::max(outline.B / mu0 - outline.H, 1e-3 * outline.B / mu0);
  const double coupling = 1.2 - dice.scale(0.1, 10), Ms = M * dice.scale(1, 1.5);
  const double a = outline.knee * dice.scale(0.3, 1.2) / (1.2 - coupling);
  return {{"Ms", Ms / m_scale},
          {"a", a / h_scale},
          {"k", outline.coercivity * dice.scale(0.7, 3)},
          {"c", dice.between(0.02, 0.8)},
          {"alpha", std::min(0.9, coupling * 3 * a / Ms)},
          {"kappa", dice.between(-1, 3)}};
}

Parameters guess(const Parameters &fixed, const Outline &outline, const bool is_first, Dice &dice) {
  constexpr double usual_alpha = 1e-3;
  return preferring(is_first ? jiles_iteration(outline.sheet, usual_alpha) : std::nullopt,
                    draw(fixed, outline, dice));
}

/// Building the general function's table would take most of a fit's time.
Material along_principal_axis(Material material, const bool is_across) {
  const double kappa = material.parameters.at("kappa").number();
  Value::Columns table(2);
  for (int i = 1; i <= 120; ++i) { // in steps of 7 % to h = 1000, which is saturation
    const double h = 0.5 * std::sinh(0.07 * i);
    table[0].push_back(h);
    table[1].push_back(is_across ? mean_moment(kappa, 0, h)[1] : mean_moment(kappa, h, 0)[0]);
  }
  material.parameters.erase("kappa");
  material.parameters["anhysteretic"] = "table";
  material.parameters["anhysteretic_table"] = table;
  return material;
}

std::pair<Material, double> equivalent(const Material &material, const double angle) {
  if (is_oblique(angle))
    return {material, angle};
  const double across = std::round(std::abs(std::sin(angle)));
  const Material scalar = blended(material, across);
  return {is_general(scalar.parameters) ? along_principal_axis(scalar, across == 1) : scalar, 0};
}

} // namespace

FitDescription jiles_atherton_fitting() {
  FitDescription fitting{unknowns, guess, FitDescription::Directions::one_or_two};
  fitting.refusal = [](const Parameters &fixed, const double angle) {
    return is_general(fixed) && is_oblique(angle) ? "the general curve is fitted along and across "
                                                    "its axis; give the angles 0 and 90 only"
                                                  : "";
  };
  fitting.stated_by = [](const DataSheet &sheet) {
    return sheet.count("Bs") != 0 ? Parameters{{"Ms", sheet.at("Bs") / mu0}} : Parameters();
  };
  fitting.takes_saturation = true;
  fitting.equivalent = equivalent;
  fitting.anhysteretic = [](Parameters parameters) {
    parameters["c"] = 1;
    parameters["form"] = "standard";
    return parameters;
  };
  fitting.saturating_field = [](const Parameters &parameters) {
    constexpr double widths = 8; // Langevin's function is then at seven eighths
    return widths * (parameters.at("a").number() + parameters.at("k").number());
  };
  return fitting;
}

} // namespace remanence::internal
