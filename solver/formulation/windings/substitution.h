// Solves the equations of a mesh's topology, whose entries are 1 and -1, in linear time. Once the
// unknowns along a spanning tree are zero, there is nearly always a row with one unknown left.
// Where there is none, one unknown becomes a parameter, and the rows left over settle those.
#pragma once

#include "solver/formulation/windings/mesh_faces.h"

#include <optional>

namespace remanence::internal {

struct Substituted {
  Eigen::VectorXd solution; ///< of least squares, if there is no other
  Eigen::VectorXd misfits;  ///< by row
  Eigen::Index n_freedoms;  ///< in how many ways the solution could change
  Eigen::VectorXd freedom;  ///< one such change, if there is any
};

/// Nothing if it takes too many parameters, as in a mesh with dozens of holes.
std::optional<Substituted> substitute(const SparseRows &matrix, const Eigen::VectorXd &load,
                                      const std::vector<bool> &is_zero);

/// A graph's links, each between two nodes.
using Links = std::vector<std::array<unsigned int, 2>>;

struct SpanningTree {
  std::vector<bool> has_link;
  std::vector<bool> has_node;
};

/// Grows breadth first from all `roots` at once, and along the links that `cost_nothing` before any
/// other, so that it joins two nodes by those alone if it can.
SpanningTree grow_tree(const Links &links, std::size_t n_nodes,
                       const std::vector<unsigned int> &roots,
                       const std::vector<bool> &cost_nothing);

} // namespace remanence::internal
