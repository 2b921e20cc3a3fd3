#include "app/exit_status.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {

int exit_status_of(const std::function<void()> &work, const bool prints) {
  const auto report = [prints](std::string message, int status) {
    std::replace_if(
        message.begin(), message.end(), [](unsigned char c) { return c < ' '; }, ' ');
    if (prints)
      fmt::print(stderr, "error: {}\n", message);
    return status;
  };
  try {
    work();
    return exit_done;
  } catch (const InputError &error) {
    return report(error.what(), exit_bad_input);
  } catch (const ConvergenceError &error) {
    return report(error.what(), exit_not_converged);
  }
}

} // namespace remanence::internal
