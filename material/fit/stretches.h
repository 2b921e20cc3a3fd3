// From the rows of each frequency and angle to its normal curve and loops.
#pragma once

#include "material/fit/findings.h"

namespace remanence::internal {

/// Rows that follow each other under one setup.
struct Stretch {
  Curve points;
  std::vector<double> times; ///< empty if there are none
  Setup setup;
  std::size_t line;
  bool goes_on; ///< from the last stretch, after no more than a title or new headings
};

/// Adds the normal curves and loops. Throws InputError.
void read_stretches(std::vector<Stretch> stretches, const ReadOptions &options, Findings &findings);

} // namespace remanence::internal
