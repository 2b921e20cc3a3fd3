#include "tests/support/session.h"

#include <remanence/diagnostics.h>

#include <deal.II/base/mpi.h>

int main(int argc, char **argv) {
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  remanence::set_warning_handler([](const std::string &) {}); // of the built-in ferrite
  return run_test_session(argc, argv);
}
