// Keeps a library that may crash, or call exit(), from taking the program with it.
#pragma once

#include <functional>
#include <optional>
#include <string>

namespace remanence::internal {

struct ChildOutcome {
  std::optional<std::string> result; ///< none if the child did not get to the end
  int signal = 0;                    ///< that ended it, if any
};

/// Runs `work` in a silent copy of this process, where it must not use MPI. Throws
/// std::system_error if there can be no such copy.
ChildOutcome run_in_child(const std::function<std::string()> &work);

} // namespace remanence::internal
