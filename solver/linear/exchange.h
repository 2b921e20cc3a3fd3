// Entries of an array that pass between neighbouring ranks, again and again.
#pragma once

#include <mpi.h>

#include <vector>

namespace remanence::internal {

class Exchange {
public:
  /// Positions in the array, by the other rank.
  using Positions = std::vector<std::vector<unsigned int>>;

  struct Link {
    int rank;
    std::vector<unsigned int> positions;
    mutable std::vector<double> buffer;
  };

  Exchange() = default;
  /// What one rank sends to another must be as long as what that receives from it.
  Exchange(MPI_Comm communicator, Positions sent, Positions received);

  /// Collective. What comes replaces the entries, or is added to them.
  void copy(double *array) const;
  void add(double *array) const;

  std::vector<Link> outgoing, incoming;

private:
  void fill_buffers(const double *array) const;

  MPI_Comm communicator = MPI_COMM_SELF;
};

} // namespace remanence::internal
