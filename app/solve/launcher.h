// What started this process, as its environment tells. A launcher that does not fit the MPI library
// starts N tasks that each take themselves for the only rank, and would all write the same files.
#pragma once

#include <string>

namespace remanence::internal {

class Launcher {
public:
  /// Before MPI_Init, whose environment it prepares. An independent task ignores its launcher.
  /// Throws InputError if it is clear already that the tasks cannot be joined.
  explicit Launcher(bool is_independent);

  /// After it. Throws InputError if this process is alone, though several were started.
  void require_joined(int n_ranks) const;

private:
  std::string name, remedy;
  long n_tasks = 1; ///< 0 for several, if the launcher does not say how many
};

} // namespace remanence::internal
