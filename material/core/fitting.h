// What the laws share in describing themselves to the fitter.
#pragma once

#include "material/core/data_sheet.h"

namespace remanence::internal {

using Outline = FitDescription::Outline;
using Unknown = FitDescription::Unknown;
using Dice = FitDescription::Dice;

inline Range within_factor(const double size, const double factor) {
  return Range::between(size / factor, size * factor);
}

/// Each list of per-axis values becomes the blend (1 - h) first + h last.
inline Material blended(Material material, const double h) {
  for (auto &[name, value] : material.parameters)
    if (value.holds<Value::Numbers>() && name.find("axis") == std::string::npos)
      value = (1 - h) * value.numbers().front() +
              h * value.numbers().at(std::min<std::size_t>(1, value.numbers().size() - 1));
  return material;
}

/// A guess in which the paper's own values, if there are any, take the place of the drawn ones.
inline Parameters preferring(const std::optional<Parameters> &of_paper, const Parameters &drawn) {
  Parameters parameters = of_paper.value_or(Parameters());
  parameters.insert(drawn.begin(), drawn.end());
  return parameters;
}

} // namespace remanence::internal
