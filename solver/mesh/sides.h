// Which cells share a side: an edge in 2D, a face in 3D.
#pragma once

#include "solver/mesh/cell_shape.h"

#include <functional>

namespace remanence::internal {

struct Side {
  unsigned int cell;
  unsigned int number; ///< within the cell
};

inline const Corners &corners_of(const Mesh &mesh, const Side &side) {
  return sides_of(mesh.dim, mesh.cells[side.cell].vertices.size())[side.number];
}

/// Where two cells meet otherwise than in a shared side.
struct Contact {
  /// From the weakest evidence of what is wrong to the strongest.
  enum class Kind { touch, crack, overlap };
  Kind kind;
  std::array<unsigned int, 2> cells;
  Xyz point;
};

/// Throws InputError.
[[noreturn]] void refuse(const Mesh &mesh, const Contact &contact);

std::string joining_remedy(const Mesh &mesh);

/// The sides that belong to one cell only, sorted by key. `on_neighbours` is given the two cells of
/// every other side. Throws InputError if two cells lie on the same side of one. A part gives
/// those that touch its own cells, since it lacks what lies beyond its ghosts.
std::vector<Side> outer_sides(const Mesh &mesh,
                              const std::function<void(unsigned int, unsigned int)> &on_neighbours);

} // namespace remanence::internal
