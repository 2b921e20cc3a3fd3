#pragma once

#include "solver/mesh/mesh.h"

namespace remanence::internal {

struct ShapeCounts {
  std::size_t simplices = 0;
  std::size_t boxes = 0; ///< quadrilaterals or hexahedra
  std::size_t others = 0;
};

ShapeCounts count_shapes(const Mesh &mesh);

/// Unless all cells are simplices or all are boxes. Warns if boxes will be lost.
bool needs_splitting(const Mesh &mesh, const ShapeCounts &whole);

/// Cuts the cells into triangles or tetrahedra that share their sides. Boundaries and curved edges
/// follow. The pieces keep their cell's number and place, but in 2D the second halves come last.
/// `extent` is the whole mesh's, and `foreign_edges` are those of other parts' tetrahedra.
void split_cells(Mesh &mesh, double extent, const std::vector<FaceKey> &foreign_edges);

} // namespace remanence::internal
