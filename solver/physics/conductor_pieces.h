// Sorts the cells that conduct into pieces, each with one voltage between its ends: the solid sides
// of coils, each set of other cells that are in contact, and all that is shorted.
#pragma once

#include "solver/formulation/conduction.h"

namespace remanence::internal {

struct ConductorPieces {
  /// Each costs a linear solve in every Newton iteration, and a vector.
  static constexpr std::size_t most = 500;

  struct Side {
    std::size_t coil;
    double sign; ///< -1 for the backward one
  };

  std::size_t shorted() const { return size - 1; }

  std::size_t size = 0;             ///< the last is what is shorted, and may have no cells
  std::vector<Side> sides;          ///< of the first pieces
  std::vector<std::size_t> of_cell; ///< valid for the cells that conduct
};

/// Collective; throws InputError on all ranks. The pieces are the same on any number of ranks.
template <int dim>
ConductorPieces find_pieces(const Space<dim> &space, const Conduction<dim> &conduction);

} // namespace remanence::internal
