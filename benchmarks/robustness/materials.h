#pragma once

#include "benchmarks/robustness/dice.h"

#include <remanence/parameters.h>

namespace remanence::benchmarks {

struct DrawnMaterial {
  Material material;
  /// Where it counts as saturated. They follow from the parameters, so that no change to a law's
  /// numerics changes a case.
  double H_sat, B_sat;
};

/// A law with its effects, for a field of `dim` components that alternates at this frequency.
DrawnMaterial draw_material(const Dice &dice, unsigned int dim, double frequency);

} // namespace remanence::benchmarks
