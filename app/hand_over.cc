#include "app/hand_over.h"

#include "app/exit_status.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

namespace remanence::internal {
namespace {

/// With links resolved. A bare name, if that is all there is to go by, is then sought in PATH.
std::filesystem::path own_program(const std::filesystem::path &as_called) {
  std::error_code error;
  std::filesystem::path found = std::filesystem::read_symlink("/proc/self/exe", error);
  if (error && as_called.has_parent_path())
    found = canonical(as_called, error);
  return error ? as_called : found;
}

} // namespace

int hand_over_to_solver(char **argv) {
  std::string solver = own_program(argv[0]).replace_filename("remanence-solver");
  argv[0] = solver.data();
  execvp(argv[0], argv);
  fmt::print(stderr, "error: {} cannot be started: {}; install it in one folder with remanence\n",
             solver, std::generic_category().message(errno));
  return exit_bad_input;
}

} // namespace remanence::internal
