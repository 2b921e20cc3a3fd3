#pragma once

#include "app/solve/options.h"

#include <mpi.h>

namespace remanence::internal {

/// Collective. Throws InputError or ConvergenceError on all ranks. False if a signal stopped it.
bool solve_case(const SolveOptions &options, MPI_Comm communicator);

} // namespace remanence::internal
