#include "solver/mesh/parts/mpi_shield.h"

#include "parallel/collective.h"

#include <dlfcn.h>
#include <unistd.h>

#include <cstdlib>

namespace remanence::internal {
namespace {

/// MPI_Finalize deletes the attributes of MPI_COMM_SELF before it does anything else.
int end_if_child(MPI_Comm /*self*/, int /*key*/, void *const parent, void * /*extra*/) {
  if (getpid() != *static_cast<const pid_t *>(parent))
    _exit(EXIT_FAILURE);
  return MPI_SUCCESS;
}

} // namespace

MpiShield::MpiShield() {
  if (!has_mpi())
    return;
  static pid_t parent = getpid();
  MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, end_if_child, &key, nullptr);
  MPI_Comm_set_attr(MPI_COMM_SELF, key, &parent);
  // It has another value if PETSc has been started, or does not use this MPI.
  auto *const world = static_cast<MPI_Comm *>(dlsym(RTLD_DEFAULT, "PETSC_COMM_WORLD"));
  if (world != nullptr && *world == MPI_COMM_NULL) {
    petsc_world = world;
    *petsc_world = MPI_COMM_SELF;
  }
}

MpiShield::~MpiShield() {
  if (petsc_world != nullptr)
    *petsc_world = MPI_COMM_NULL;
  if (key == MPI_KEYVAL_INVALID)
    return;
  MPI_Comm_delete_attr(MPI_COMM_SELF, key);
  MPI_Comm_free_keyval(&key);
}

} // namespace remanence::internal
