#pragma once

#include <mpi.h>

namespace remanence::internal {

/// From now on SIGTERM and SIGUSR1, which schedulers send, only ask the run to stop.
void catch_stop_signals();

/// Collective. Whether any rank has had one.
bool is_asked_to_stop(MPI_Comm communicator);

} // namespace remanence::internal
