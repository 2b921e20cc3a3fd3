#include "plugin/collective.h"

#include <remanence/diagnostics.h>

namespace remanence::internal {

int rank_of(MPI_Comm communicator) {
  int rank = 0;
  MPI_Comm_rank(communicator, &rank);
  return rank;
}

int n_ranks_of(MPI_Comm communicator) {
  int size = 0;
  MPI_Comm_size(communicator, &size);
  return size;
}

void broadcast(MPI_Comm communicator, std::string &text, const int root) {
  int size = static_cast<int>(text.size());
  MPI_Bcast(&size, 1, MPI_INT, root, communicator);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, root, communicator);
}

void reduce(MPI_Comm communicator, MPI_Op operation, std::vector<double> &values) {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, operation,
                communicator);
}

double reduce(MPI_Comm communicator, MPI_Op operation, double value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, communicator);
  return value;
}

std::string text_of_largest(MPI_Comm communicator, const double score, std::string text) {
  struct {
    double score;
    int rank;
  } best{score, rank_of(communicator)};
  MPI_Allreduce(MPI_IN_PLACE, &best, 1, MPI_DOUBLE_INT, MPI_MAXLOC, communicator);
  broadcast(communicator, text, best.rank);
  return text;
}

void on_all_ranks(MPI_Comm communicator, const std::function<void()> &work) {
  std::string message;
  try {
    work();
  } catch (const InputError &error) {
    message = error.what();
  }
  message = text_of_largest(communicator, message.empty() ? 0 : 1, message);
  if (!message.empty())
    throw InputError(message);
}

void on_root(MPI_Comm communicator, const std::function<void()> &work) {
  on_all_ranks(communicator, [&] {
    if (rank_of(communicator) == 0)
      work();
  });
}

} // namespace remanence::internal
