#include "app/solve/progress.h"

#include <fmt/format.h>
#include <unistd.h>

namespace remanence::internal {

Progress::Progress(const unsigned int n_done)
    : n_done(n_done), on_terminal(isatty(STDERR_FILENO) != 0) {}

void Progress::show(const Row &row, const unsigned int step, const unsigned int n_steps) {
  const double elapsed = stopwatch.seconds();
  if (step != n_done + 1 && step != n_steps &&
      elapsed - last_shown < (on_terminal ? 0.1 : 2 + elapsed / 50))
    return;
  last_shown = elapsed;
  const long left = std::lround(elapsed / (step - n_done) * (n_steps - step));
  fmt::print(stderr, "{}step {}/{}  t = {:.6g} s  {} iterations  {}:{:02}:{:02} left{}",
             on_terminal ? "\r" : "", step, n_steps, row.time, row.report.n_iterations, left / 3600,
             left / 60 % 60, left % 60, on_terminal ? "\033[K" : "\n");
  line_is_open = on_terminal;
}

void Progress::finish() {
  if (line_is_open)
    fmt::print(stderr, "\n");
  line_is_open = false;
}

} // namespace remanence::internal
