#include "app/solve/launcher.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>
#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <vector>

namespace remanence::internal {
namespace {

#ifdef OPEN_MPI
constexpr bool is_open_mpi = true;
#else
constexpr bool is_open_mpi = false;
#endif

bool is_set(const char *variable) {
  return std::getenv(variable) != nullptr;
}

long number_in(const char *variable) {
  const char *const text = std::getenv(variable);
  return text == nullptr ? 0 : std::strtol(text, nullptr, 10);
}

/// A batch script has SLURM_PROCID and SLURM_NTASKS too, but is no step.
bool is_in_slurm_step() {
  return is_set("SLURM_STEP_NUM_TASKS");
}

/// Run from the shell of `srun --pty`. An srun from there passes on the variable, but no terminal.
bool is_in_slurm_shell() {
  return is_set("SLURM_PTY_PORT") && number_in("SLURM_TASK_PID") != getpid() &&
         std::ifstream("/dev/tty").is_open();
}

/// Without PMIx, Open MPI 4 aborts in a Slurm step unless it was built with one of Slurm's older
/// interfaces, and its message blames the build. Other libraries start, if only as single ranks.
bool can_start_in_slurm_step() {
#if defined(OPEN_MPI) && OMPI_MAJOR_VERSION < 5
  if (is_set("PMIX_RANK") || is_set("OMPI_COMM_WORLD_SIZE") || is_set("FLUX_JOB_ID"))
    return true;
  int ignored = 0;
  MPI_T_init_thread(MPI_THREAD_SINGLE, &ignored);
  const auto has = [&](const char *setting) {
    return MPI_T_cvar_get_index(setting, &ignored) == MPI_SUCCESS;
  };
  return has("pmix_s1_major_version") || has("pmix_cray_major_version") ||
         (is_set("PMI_FD") && has("pmix_s2_major_version"));
#else
  return true;
#endif
}

/// Or it would start a daemon and probe for networks, which one process has no use for.
void keep_open_mpi_local() {
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  // Such processes would all share one folder, and remove it from under each other.
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
}

void leave_launcher() {
  std::vector<std::string> variables;
  for (char **entry = environ; *entry != nullptr; ++entry)
    for (const char *prefix : {"OMPI_", "PMI_", "PMIX_", "SLURM_"})
      if (const std::string_view text = *entry; text.rfind(prefix, 0) == 0)
        variables.emplace_back(text.substr(0, text.find('=')));
  for (const std::string &variable : variables)
    if (variable != "SLURM_JOB_ID") // the folder's lock names it
      unsetenv(variable.c_str());
  keep_open_mpi_local();
}

std::string mpi_library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int size = 0;
  MPI_Get_library_version(text.data(), &size);
  const std::string version = text.data();
  return version.substr(0, version.find_first_of(",\n"));
}

} // namespace

Launcher::Launcher(const bool is_independent) : remedy("use the mpirun of that library") {
  if (is_independent) {
    leave_launcher();
    return;
  }
  // An mpirun may itself run in a Slurm step, so its own count comes first.
  if (is_set("OMPI_COMM_WORLD_SIZE")) {
    name = "Open MPI's mpirun";
    n_tasks = number_in("OMPI_COMM_WORLD_SIZE");
  } else if (is_set("PMI_SIZE") && (is_set("MPI_LOCALNRANKS") || !is_in_slurm_step())) {
    name = "a launcher of MPICH or its kin";
    n_tasks = number_in("PMI_SIZE");
  } else if (is_in_slurm_shell()) {
    leave_launcher();
  } else if (is_in_slurm_step()) {
    name = "srun";
    n_tasks = number_in("SLURM_STEP_NUM_TASKS");
    remedy = fmt::format("give srun --mpi={} (srun --mpi=list shows the choices), or use mpirun",
                         is_open_mpi ? "pmix" : "pmi2");
  } else if (is_set("PMIX_RANK") || is_set("PMI_RANK")) {
    name = "a launcher";
    n_tasks = std::max(number_in("PMIX_RANK"), number_in("PMI_RANK")) > 0 ? 0 : 1;
  } else {
    keep_open_mpi_local();
  }

  if (!is_in_slurm_step())
    return;
  if (n_tasks == 1 && is_open_mpi && !is_set("PMIX_RANK"))
    leave_launcher(); // one task needs no interface, though Open MPI would insist
  else if (!can_start_in_slurm_step())
    require_joined(1);
}

void Launcher::require_joined(const int n_ranks) const {
  if (n_ranks == 1 && n_tasks != 1)
    throw InputError(fmt::format(
        "{} started {} tasks, but {} cannot join them, so each would run alone as rank 0; {}. If "
        "each task has a case and a folder of its own, add --independent",
        name, n_tasks > 0 ? std::to_string(n_tasks) : "several", mpi_library(), remedy));
}

} // namespace remanence::internal
