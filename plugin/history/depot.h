// Keeps each cell's numbers on its old rank while the mesh changes, so that only a ticket travels
// with the cell. deal.II and p4est count what they carry in ints, which a history can overflow.
#pragma once

#include "plugin/exchange.h"

namespace remanence::internal {

class Depot {
public:
  using Numbers = std::vector<double>;

  explicit Depot(MPI_Comm communicator) : communicator(communicator) {}

  /// Returns a ticket for each parcel. That of an empty one is empty.
  std::vector<Numbers> deposit(std::vector<Numbers> parcels);

  /// Collective. A claim is any tickets of any ranks, joined, and gets their parcels, joined.
  /// The depot keeps them, since several cells may claim one.
  std::vector<Numbers> collect(const std::vector<Numbers> &claims) const;

private:
  MPI_Comm communicator;
  std::vector<Numbers> kept;
};

} // namespace remanence::internal
