// The few calls to MPI that the rest is made of. A serial host need not have started MPI, and its
// deal.II need not have it at all.
#pragma once

#include <deal.II/base/config.h>

#ifdef DEAL_II_WITH_MPI
#include <mpi.h>
#else
#include <deal.II/base/mpi.h> // stand-ins for the types
#endif

#include <string>
#include <vector>

namespace remanence::internal {

#ifdef DEAL_II_WITH_MPI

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

#else // there is one rank

#if DEAL_II_VERSION_GTE(9, 7, 0)
using dealii::MPI_Comm, dealii::MPI_Op, dealii::MPI_MAX, dealii::MPI_MIN, dealii::MPI_SUM;
#endif

inline int rank_of(MPI_Comm) {
  return 0;
}
inline int n_ranks_of(MPI_Comm) {
  return 1;
}
inline void broadcast(MPI_Comm, std::string & /*text*/, int /*root*/ = 0) {}
inline void reduce(MPI_Comm, MPI_Op, std::vector<double> & /*values*/) {}
inline double reduce(MPI_Comm, MPI_Op, const double value) {
  return value;
}
inline std::string text_of_largest(MPI_Comm, double /*score*/, std::string text) {
  return text;
}

#endif

} // namespace remanence::internal
