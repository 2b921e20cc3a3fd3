#include "app/solve/command.h"

#include "app/exit_status.h"
#include "app/solve/launcher.h"
#include "app/solve/run.h"
#include "parallel/collective.h"

#include <fmt/format.h>

#include <optional>

namespace remanence::internal {

int solve_command(const SolveOptions &options) {
  std::optional<Launcher> launcher;
  int status = exit_status_of([&] { launcher.emplace(options.is_independent); });
  if (!launcher)
    return status;
  MPI_Init(nullptr, nullptr);
  try {
    bool has_ended = true;
    const auto solve = [&] {
      launcher->require_joined(n_ranks_of(MPI_COMM_WORLD));
      has_ended = solve_case(options, MPI_COMM_WORLD);
    };
    status = exit_status_of(solve, rank_of(MPI_COMM_WORLD) == 0);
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
