#include "app/solve/command.h"

#include "app/exit_status.h"
#include "parallel/collective.h"

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {
namespace {

bool is_started_alone() {
  const auto launcher_sets = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"};
  return std::none_of(launcher_sets.begin(), launcher_sets.end(), std::getenv);
}

/// Or it would start a daemon and probe for networks, which one process has no use for.
void keep_open_mpi_local() {
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  // Such processes would all share one folder, and remove it from under each other.
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
}

} // namespace

int solve_command(const SolveOptions &options) {
  if (is_started_alone())
    keep_open_mpi_local();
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
