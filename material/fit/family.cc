#include "material/fit/family.h"

#include "material/catalogue/registry.h"
#include "material/core/names.h"
#include "material/core/validation.h"
#include "material/fit/stop/fit.h"

#include <remanence/constants.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace remanence::internal {
namespace {

using Directions = FitDescription::Directions;

std::vector<std::string> fittable_laws(const bool by_axis) {
  std::vector<std::string> names;
  for (const LawDescription &law : registered_laws())
    if (is_stop(law.name) ||
        (law.fitting.unknowns && (!by_axis || law.fitting.directions != Directions::one)))
      names.push_back(law.name);
  return names;
}

double drawn(const Unknown &unknown, const Parameters &others, Dice &dice) {
  const Range &range = unknown.range;
  if (unknown.scale == Unknown::Scale::linear)
    return dice.between(range.lower, range.upper);
  const double value = dice.scale(range.lower, range.upper);
  return unknown.scale == Unknown::Scale::pole
             ? (pi / 2 - value) / others.at(unknown.partner).number()
             : value;
}

} // namespace

Material fittable(Material fixed) {
  const std::vector<std::string> names = fittable_laws(false);
  const auto found = find_choice(fixed.law, names);
  if (!found)
    throw InputError("the law " + quote(fixed.law) + " cannot be fitted; " +
                     suggest(fixed.law, names));
  fixed.law = names[*found];
  for (const Parameter &parameter : find_law(fixed.law).parameters)
    if (const auto given = fixed.parameters.find(parameter.name); given != fixed.parameters.end())
      given->second = validated({parameter}, {*given}).at(parameter.name);
  return fixed;
}

const FitDescription &fitting_of(const Material &material) {
  return find_law(material.law).fitting;
}

void check_directions(const Material &fixed, const std::vector<Measurement> &measurements,
                      const std::size_t n_directions) {
  const FitDescription &fitting = fitting_of(fixed);
  if (n_directions == 1 && fitting.directions == Directions::two)
    throw InputError(fixed.law + " needs two directions; give a perpendicular and an in-plane "
                                 "loop, at the angles 0 and 90");
  if (n_directions == 2 && fitting.directions == Directions::one)
    throw InputError(fmt::format("{} is isotropic, but the data lie in several directions; use {}",
                                 fixed.law, fmt::join(fittable_laws(true), " or ")));
  if (!fitting.refusal)
    return;
  for (const Measurement &measurement : measurements)
    if (const std::string why = fitting.refusal(fixed.parameters, measurement.angle.value_or(0));
        !why.empty())
      throw InputError(measurement.name + ": " + why);
}

std::vector<Unknown> unknowns_of(const Material &fixed, const Outline &outline) {
  std::vector<Unknown> unknowns = fitting_of(fixed).unknowns(fixed.parameters, outline);
  std::set<std::string> earlier;
  for (Unknown &unknown : unknowns) {
    if (const Range &range = unknown.range;
        !std::isfinite(range.upper - range.lower) || range.lower > range.upper ||
        (unknown.scale != Unknown::Scale::linear && !(range.lower * range.upper > 0)))
      throw InputError(fmt::format(
          "{} cannot search for {} from {:g} to {:g}; check the data's units, and that the law "
          "gives a finite range, clear of zero unless its scale is linear",
          fixed.law, quote(unknown.name), range.lower, range.upper));
    if ((unknown.scale == Unknown::Scale::pole && earlier.count(unknown.partner) == 0) ||
        !earlier.insert(unknown.name).second)
      throw InputError(
          fmt::format("{}: its unknown {} is listed twice, or has a pole but no earlier "
                      "`partner`; correct its `fitting.unknowns`",
                      fixed.law, quote(unknown.name)));
    for (const Parameter &parameter : find_law(fixed.law).parameters)
      if (parameter.name == unknown.name && parameter.kind != Parameter::Kind::per_axis)
        unknown.differs_by_axis = false;
  }
  return unknowns;
}

Parameters guess(const Material &fixed, const Outline &outline, const bool is_first, Dice &dice) {
  const FitDescription &fitting = fitting_of(fixed);
  Parameters parameters =
      fitting.guess ? fitting.guess(fixed.parameters, outline, is_first, dice) : Parameters();
  for (const Unknown &unknown : unknowns_of(fixed, outline))
    if (parameters.count(unknown.name) == 0)
      parameters.emplace(unknown.name, drawn(unknown, parameters, dice));
  return parameters;
}

Parameters stated_by(const DataSheet &sheet, const Material &fixed) {
  const FitDescription &fitting = fitting_of(fixed);
  return fitting.stated_by ? fitting.stated_by(sheet) : Parameters();
}

std::pair<Material, double> equivalent(const Material &material, const double angle) {
  const FitDescription &fitting = fitting_of(material);
  return fitting.equivalent ? fitting.equivalent(material, angle) : std::pair(material, angle);
}

double restriction_deficit(const Material &material) {
  const LawDescription &law = find_law(material.law);
  return law.fitting.restriction_deficit
             ? law.fitting.restriction_deficit(validated(law.parameters, material.parameters))
             : 0;
}

} // namespace remanence::internal
