// Small MPI helpers that keep ranks together, also when one of them meets bad input.
// A serial host need not have started MPI.
#pragma once

#include <remanence/diagnostics.h>

#include <mpi.h>

#include <functional>
#include <string>
#include <vector>

namespace remanence::internal {

inline bool has_mpi() {
  int started = 0;
  MPI_Initialized(&started);
  return started != 0;
}

inline int rank_of(MPI_Comm communicator) {
  int rank = 0;
  if (has_mpi())
    MPI_Comm_rank(communicator, &rank);
  return rank;
}

inline int n_ranks_of(MPI_Comm communicator) {
  int size = 1;
  if (has_mpi())
    MPI_Comm_size(communicator, &size);
  return size;
}

inline void broadcast(MPI_Comm communicator, std::string &text, const int root = 0) {
  if (n_ranks_of(communicator) == 1)
    return;
  int size = static_cast<int>(text.size());
  MPI_Bcast(&size, 1, MPI_INT, root, communicator);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, root, communicator);
}

/// In place, on all ranks.
inline void reduce(MPI_Comm communicator, MPI_Op operation, std::vector<double> &values) {
  if (n_ranks_of(communicator) > 1)
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE,
                  operation, communicator);
}

inline double reduce(MPI_Comm communicator, MPI_Op operation, double value) {
  if (n_ranks_of(communicator) > 1)
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, communicator);
  return value;
}

inline bool on_any_rank(MPI_Comm communicator, const bool condition) {
  return reduce(communicator, MPI_MAX, condition ? 1 : 0) > 0;
}

/// The `text` of the rank with the largest `score`.
inline std::string text_of_largest(MPI_Comm communicator, const double score, std::string text) {
  if (n_ranks_of(communicator) == 1)
    return text;
  struct {
    double score;
    int rank;
  } best{score, rank_of(communicator)};
  MPI_Allreduce(MPI_IN_PLACE, &best, 1, MPI_DOUBLE_INT, MPI_MAXLOC, communicator);
  broadcast(communicator, text, best.rank);
  return text;
}

/// Runs `work`, which must not communicate. If it throws InputError on any rank, all ranks throw.
inline void on_all_ranks(MPI_Comm communicator, const std::function<void()> &work) {
  std::string message;
  try {
    work();
  } catch (const InputError &error) {
    message = error.what();
  }
  if (on_any_rank(communicator, !message.empty()))
    throw InputError(text_of_largest(communicator, message.empty() ? 0 : 1, message));
}

/// The same for work that rank 0 does alone.
inline void on_root(MPI_Comm communicator, const std::function<void()> &work) {
  on_all_ranks(communicator, [&] {
    if (rank_of(communicator) == 0)
      work();
  });
}

} // namespace remanence::internal
