#pragma once

#include "benchmarks/robustness/materials.h"

namespace remanence::benchmarks {

/// Each is further keys for a region's table, after a comma, or nothing.
struct DrawnConductors {
  std::string of_iron;
  std::string of_windings; ///< which are then of one turn
};

/// For a third of the 2D cases from seed 2,001 on.
DrawnConductors draw_conductors(unsigned int seed, const std::string &geometry,
                                const DrawnMaterial &iron, double frequency);

} // namespace remanence::benchmarks
