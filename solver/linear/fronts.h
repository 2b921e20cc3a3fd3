// The plan of a multifrontal LU, which depends on the pattern alone.
//
// A front is a small dense matrix. It gathers some rows and columns of the sparse one, and what its
// children left over; eliminates its first unknowns, the pivots; and leaves the rest to its parent.
#pragma once

#include "solver/linear/sparse_rows.h"
#include "solver/linear/tiles.h"

namespace remanence::internal {

struct Front {
  unsigned int n_pivots = 0, n_children = 0;
  /// The pivots and the rest each fill whole tiles, with the matrix's size as a stand-in.
  std::vector<unsigned int> unknowns;
  /// Where each true unknown of the rest lies in the parent.
  std::vector<unsigned int> places_in_parent;

  struct Entry {
    unsigned int source; ///< in the pattern
    unsigned int place;  ///< in the front, column by column
  };
  std::vector<Entry> entries;
};

/// The pattern must be symmetric. A front comes after its children, so those are the last that have
/// not yet met their parent.
std::vector<Front> plan_fronts(const SparseRows &pattern);

} // namespace remanence::internal
