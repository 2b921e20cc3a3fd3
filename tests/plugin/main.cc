#include "tests/support/session.h"

#include <deal.II/base/mpi.h>

int main(int argc, char **argv) {
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  return run_test_session(argc, argv);
}
