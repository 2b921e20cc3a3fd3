// Keeps ranks together, also when one of them meets bad input.
#pragma once

#include "parallel/ranks.h"

#include <remanence/diagnostics.h>

#include <functional>

namespace remanence::internal {

inline bool on_any_rank(MPI_Comm communicator, const bool condition) {
  return reduce(communicator, MPI_MAX, condition ? 1 : 0) > 0;
}

/// Runs `work`, which must not communicate. If it throws InputError on any rank, all ranks throw.
inline void on_all_ranks(MPI_Comm communicator, const std::function<void()> &work) {
  std::string message;
  try {
    work();
  } catch (const InputError &error) {
    message = error.what();
  }
  if (on_any_rank(communicator, !message.empty()))
    throw InputError(text_of_largest(communicator, message.empty() ? 0 : 1, message));
}

/// The same for work that rank 0 does alone.
inline void on_root(MPI_Comm communicator, const std::function<void()> &work) {
  on_all_ranks(communicator, [&] {
    if (rank_of(communicator) == 0)
      work();
  });
}

} // namespace remanence::internal
