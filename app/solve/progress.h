#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

/// One line on standard error: rewritten in place on a terminal, and repeated sparingly in a log.
class Progress {
public:
  explicit Progress(unsigned int n_done);

  void show(const Row &row, unsigned int step, unsigned int n_steps);
  /// Leaves the cursor on a fresh line.
  void finish();

private:
  Stopwatch stopwatch;
  unsigned int n_done; ///< before this run resumed
  bool on_terminal;
  bool line_is_open = false;
  double last_shown = 0;
};

} // namespace remanence::internal
