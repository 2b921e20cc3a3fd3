// Joins two meshes along a line on which their nodes need not match. For each node j of one side,
// the follower, it asks that
//
//   integral of psi_j (u_follower - u_leader) ds = 0
//
// The psi_j are dual to the follower's shape functions, edge by edge (Wohlmuth, SIAM J. Numer.
// Anal. 38, 2000). Each condition then gives u_j itself, as a sum over the few nodes that face it,
// and the matrix stays sparse and definite.
#pragma once

#include "solver/formulation/seams/trace.h"
#include "solver/linear/ties.h"

namespace remanence::internal {

/// An edge, as a stretch of the coordinate s along the seam.
class Segment {
public:
  using Values = std::array<double, 3>;

  /// `start` and `end` are the s of the edge's own start and end, in either order.
  Segment(TraceEdge edge, double start, double end);

  /// By node.
  Values shapes(double s) const;
  Values duals(double s) const;
  /// The integral of a node's shape function, and so of its dual.
  double share(std::size_t node) const;

  TraceEdge edge; ///< it runs towards rising s
  double from, to;
};

/// The points and weights of Gauss's rule of five points.
std::array<std::array<double, 2>, 5> gauss_points(double from, double to);

/// Adds to the weight of `dof`, in a sum that is sorted by dof.
void add_term(WeightedSum &sum, unsigned int dof, double weight);

/// Adds `factor` times the integral of one node's psi times the leader's u, which lies `shift`
/// further along than its own s says.
void add_moment(const Segment &follower, std::size_t node, const Segment &leader, double shift,
                double factor, WeightedSum &sum);

} // namespace remanence::internal
