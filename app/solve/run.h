#pragma once

#include <mpi.h>

#include <filesystem>
#include <string>
#include <vector>

namespace remanence::internal {

struct SolveOptions {
  std::filesystem::path case_file;
  std::filesystem::path output; ///< by default, named after the case
  std::vector<std::string> overrides;
  bool resume = false;
  bool dry_run = false;
  bool is_independent = false; ///< of the other tasks that its launcher started
};

/// Collective. Throws InputError or ConvergenceError on all ranks. False if a signal stopped it.
bool solve_case(const SolveOptions &options, MPI_Comm communicator);

} // namespace remanence::internal
