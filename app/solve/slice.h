#pragma once

#include "solver/solver.h"

namespace remanence::internal {

struct Slice {
  std::vector<CellField> triangles; ///< in the plane's own two coordinates
  std::string description;
};

/// Collective. The cut through the middle of the magnetic parts, across their thinnest direction.
Slice slice_through_magnets(const Model &model, const std::vector<CellField> &cells,
                            MPI_Comm communicator);

} // namespace remanence::internal
