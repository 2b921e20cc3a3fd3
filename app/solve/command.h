#pragma once

#include "app/solve/options.h"

namespace remanence::internal {

/// `remanence solve`, from the start of MPI to its end. Returns the exit status.
int solve_command(const SolveOptions &options);

} // namespace remanence::internal
