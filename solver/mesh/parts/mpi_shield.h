// Gmsh runs in a forked child, which inherits this rank's MPI with its sockets and shared memory. A
// Gmsh that was built with MPI takes that for its own.
#pragma once

#include <mpi.h>

namespace remanence::internal {

/// While it lives, a child of this process ends where it would finalise MPI, as Gmsh before 4.11.1
/// does on `Exit`. A PETSc that Gmsh starts there keeps to MPI_COMM_SELF, and waits for no one.
class MpiShield {
public:
  MpiShield();
  MpiShield(const MpiShield &) = delete;
  MpiShield &operator=(const MpiShield &) = delete;
  ~MpiShield();

private:
  int key = MPI_KEYVAL_INVALID;
  MPI_Comm *petsc_world = nullptr;
};

} // namespace remanence::internal
