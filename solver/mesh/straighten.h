#pragma once

#include "solver/mesh/mesh.h"

namespace remanence::internal {

struct Straightened {
  std::size_t n_cells = 0;
  std::string first_place;
};

/// Makes the edges of each curved cell that folds over straight, for its neighbours too. Round an
/// axis, a cell must not fold in r^2 / 2 and z either.
Straightened straighten_folded_cells(Mesh &mesh, bool has_axis);

/// Warns once, if there were any.
void warn_of(const Mesh &mesh, const Straightened &straightened);

} // namespace remanence::internal
