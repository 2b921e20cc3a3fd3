#pragma once

#include "benchmarks/robustness/dice.h"

namespace remanence::benchmarks {

/// The winding of small_core.geo in 3D.
struct DrawnWinding {
  std::string keys;       ///< all but its drive
  std::string parameters; ///< what it adds to the mesh's
  bool has_voltage = false;
};

/// `turns` are those in the mesh. Up to seed 2,000 it is a racetrack with a given current.
DrawnWinding draw_winding(unsigned int seed, double turns);

} // namespace remanence::benchmarks
