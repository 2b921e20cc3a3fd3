// The figures of a loop or a path, by the names under which they are reported.
#pragma once

#include "material/loops/loop.h"

#include <remanence/parameters.h>

namespace remanence::internal {

struct LoopUnits {
  std::string H_name, H_suffix, B_name, loss_name;
  double H, B, loss; ///< in SI
};

struct LoopFigure {
  std::string key;
  std::string label; ///< empty if the text leaves it out
  double value;      ///< in SI
  double unit;
  std::string unit_name;
};

/// "si" or "gaussian".
LoopUnits loop_units(const std::string &name);

/// A path has no excitation. Warns of each crossing that an alternating loop lacks.
std::vector<LoopFigure> list_figures(const LoopFigures &figures,
                                     const std::optional<Excitation> &excitation,
                                     const Material &material, const LoopUnits &units);

} // namespace remanence::internal
