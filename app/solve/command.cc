#include "app/solve/command.h"

#include "app/exit_status.h"
#include "plugin/collective.h"

#include <fmt/format.h>

namespace remanence::internal {

int solve_command(const SolveOptions &options) {
  // Without mpirun, Open MPI would start a daemon that one process has no use for.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  MPI_Init(nullptr, nullptr);
  int status = exit_done;
  try {
    bool has_ended = true;
    status = exit_status_of([&] { has_ended = solve_case(options, MPI_COMM_WORLD); },
                            rank_of(MPI_COMM_WORLD) == 0);
    if (!has_ended)
      status = exit_interrupted;
  } catch (const std::exception &error) {
    // This rank may be alone with its error, and the others must not wait for it.
    fmt::print(stderr, "error: rank {} stopped unexpectedly: {}\n", rank_of(MPI_COMM_WORLD),
               error.what());
    MPI_Abort(MPI_COMM_WORLD, exit_not_converged);
  }
  MPI_Finalize();
  return status;
}

} // namespace remanence::internal
