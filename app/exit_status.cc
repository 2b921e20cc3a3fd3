#include "app/exit_status.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {

int guarded_main(int (*program)(int, char **), const int argc, char **argv) {
  try {
    return program(argc, argv);
  } catch (const std::exception &error) {
    fmt::print(stderr, "error: stopped unexpectedly: {}\n", error.what());
    return exit_not_converged;
  }
}

std::string with_flags(std::string message) {
  for (std::size_t at = 0; (at = message.find("set `", at)) != std::string::npos; ++at)
    if (const std::size_t end = message.find('`', at + 5);
        end != std::string::npos && message.find("{ file =") == std::string::npos)
      message.erase(end, 1).replace(at + 4, 1, "--");
  return message;
}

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
    return report(with_flags(error.what()), exit_bad_input);
  } catch (const ConvergenceError &error) {
    return report(error.what(), exit_not_converged);
  }
}

} // namespace remanence::internal
