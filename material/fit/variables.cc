#include "material/fit/variables.h"

#include "material/core/names.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {
namespace {

/// The user's bounds, with the fit's own at an end that is open or on the wrong side of zero.
Unknown bounded(Unknown unknown, const Range &bounds) {
  if (unknown.scale == Unknown::Scale::pole)
    unknown = {unknown.name, Unknown::Scale::logarithmic, Range::between(1e-3, 1e4)};
  const auto usable = [&](double end, double own) {
    return std::isfinite(end) && (unknown.scale == Unknown::Scale::linear || end * own > 0) ? end
                                                                                            : own;
  };
  unknown.range = Range::between(usable(bounds.lower, unknown.range.lower),
                                 usable(bounds.upper, unknown.range.upper));
  if (!(bounds.lower < bounds.upper && unknown.range.lower < unknown.range.upper &&
        unknown.range.lower < bounds.upper && unknown.range.upper > bounds.lower))
    throw InputError("the bounds of " + quote(unknown.name) +
                     " leave it no valid value; give the lower one first");
  return unknown;
}

} // namespace

Variables::Variables(const FitRequest &request, const std::vector<Outline> &outlines)
    : fixed(request.fixed), n_axes(outlines.size()) {
  for (const auto &[name, unused] : stated_by(outlines[0].sheet, fixed)) {
    Value::Numbers values;
    for (const Outline &outline : outlines)
      if (const Parameters stated = stated_by(outline.sheet, fixed);
          !outline.sheet.empty() && stated.count(name) != 0)
        values.push_back(stated.at(name).number());
    if (values.size() == n_axes && request.bounds.count(name) == 0)
      fixed.parameters.emplace(name, values);
  }

  std::vector<std::string> free;
  for (std::size_t axis = 0; axis < n_axes; ++axis)
    for (const Unknown &unknown : unknowns_of(fixed, outlines[axis])) {
      if (fixed.parameters.count(unknown.name) != 0 || (axis > 0 && !unknown.differs_by_axis))
        continue;
      const auto bounds = request.bounds.find(unknown.name);
      const bool is_bounded = bounds != request.bounds.end();
      entries.push_back(
          {is_bounded ? bounded(unknown, bounds->second) : unknown, axis, is_bounded});
      const Unknown &used = entries.back().unknown;
      const double first = encode(used, used.range.lower), second = encode(used, used.range.upper);
      lower.push_back(std::min(first, second));
      upper.push_back(std::max(first, second));
      free.push_back(unknown.name);
    }
  for (const auto &[name, range] : request.bounds)
    if (std::count(free.begin(), free.end(), name) == 0)
      throw InputError("there are bounds on " + quote(name) + ", which is not being fitted; " +
                       suggest(name, free));
}

double Variables::encode(const Unknown &unknown, const double value) {
  return unknown.scale == Unknown::Scale::linear ? value / unknown.unit : std::log(std::abs(value));
}

Material Variables::material(const Numbers &x) const {
  Material result = fixed;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Unknown &unknown = entries[i].unknown;
    double value = unknown.scale == Unknown::Scale::linear
                       ? x[i] * unknown.unit
                       : std::copysign(std::exp(x[i]), unknown.range.upper);
    value = std::clamp(value, unknown.range.lower, unknown.range.upper);
    if (unknown.scale == Unknown::Scale::pole)
      value = (pi / 2 - value) / result.parameters.at(unknown.partner).number();
    Value::Numbers values = result.parameters[unknown.name].numbers();
    values.push_back(value);
    result.parameters[unknown.name] = values;
  }
  return result;
}

Numbers Variables::encode(const std::vector<Parameters> &by_axis) const {
  Numbers x;
  for (const Entry &entry : entries) {
    const Parameters &parameters = by_axis[entry.axis];
    double value = parameters.at(entry.unknown.name).number();
    if (entry.unknown.scale == Unknown::Scale::pole)
      value = std::max(1e-9, pi / 2 - value * parameters.at(entry.unknown.partner).number());
    x.push_back(std::clamp(encode(entry.unknown, value), lower[x.size()], upper[x.size()]));
  }
  return x;
}

std::string Variables::name(const std::size_t i) const {
  const Entry &entry = entries[i];
  return n_axes > 1 && entry.unknown.differs_by_axis
             ? fmt::format("{} on axis {}", entry.unknown.name, entry.axis + 1)
             : entry.unknown.name;
}

} // namespace remanence::internal
