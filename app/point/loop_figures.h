// What `remanence loop` prints, as text or as JSON.
#pragma once

#include "material/loops/loop.h"

#include <remanence/parameters.h>

namespace remanence::internal {

struct LoopUnits {
  std::string H_name, H_suffix, B_name, loss_name;
  double H, B, loss; ///< in SI
};

/// "si" or "gaussian".
LoopUnits loop_units(const std::string &name);

/// A path has no excitation. Warns of each crossing that an alternating loop lacks.
void print_figures(const LoopFigures &figures, const std::optional<Excitation> &excitation,
                   const Material &material, const LoopUnits &units, bool as_json);

} // namespace remanence::internal
