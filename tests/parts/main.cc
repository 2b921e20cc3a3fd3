#include "tests/support/session.h"

#include <mpi.h>

/// Without deal.II, which these tests do not need, and which is slow to compile and to load.
int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  const int status = run_test_session(argc, argv);
  MPI_Finalize();
  return status;
}
