#pragma once

#include <functional>
#include <string>

namespace remanence::internal {

inline constexpr int exit_done = 0, exit_not_converged = 1, exit_bad_input = 2,
                     exit_interrupted = 3;

/// Runs `work`, and turns an InputError or a ConvergenceError into its one line and exit status.
int exit_status_of(const std::function<void()> &work, bool prints = true);

/// Runs a program, and reports any exception that escapes it.
int guarded_main(int (*program)(int, char **), int argc, char **argv);

/// A message with each "set `option`" put as the flag that does it.
std::string with_flags(std::string message);

} // namespace remanence::internal
