// Open boundaries, directions that vary, and runs that settle. Each is drawn for a third of the
// cases that can have it, from seed 2,001 on.
#pragma once

#include "benchmarks/robustness/materials.h"

#include <optional>

namespace remanence::benchmarks {

bool draw_open_space(unsigned int seed);

/// Further keys for the iron's regions, after a comma, or nothing.
std::string draw_texture(unsigned int seed, const std::string &geometry, const Material &iron,
                         bool may_be_magnetised);

struct DrawnSettling {
  std::string voltage; ///< an expression in t
  std::string time;    ///< the keys of [time]
};

/// `peak` is that of the fundamental, and `direct` a voltage that gives a saturating current.
std::optional<DrawnSettling> draw_settling(unsigned int seed, double frequency,
                                           unsigned int steps_per_period, double peak,
                                           double direct);

} // namespace remanence::benchmarks
