#pragma once

#include "solver/mesh/gmsh_model.h"

namespace remanence::internal {

/// The cells and physical groups of a file, unchecked. Throws InputError.
Mesh read_with_gmsh(const MeshSource &source, const MeshUse &use);

/// A face or an edge in terms that all ranks share: Gmsh's numbers of its nodes.
struct NodeFace {
  std::array<std::size_t, 4> nodes;
  unsigned int n_nodes;
  unsigned int boundary; ///< if it lies in one
};

/// Some of a mesh's cells. The faces of its boundaries are apart, since they may be another rank's.
struct MeshExcerpt {
  Mesh mesh;
  std::vector<std::size_t> node_numbers; ///< by vertex
  std::vector<NodeFace> faces;
};

/// `model` must list all entities of the whole mesh first, if only without elements. Throws
/// InputError.
MeshExcerpt read_excerpt(const MeshSource &source, const MeshUse &use, GmshModel model);

} // namespace remanence::internal
