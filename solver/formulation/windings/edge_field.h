// T (see winding.h) for a coil of any shape, as its integrals along the edges of the mesh as read.
//
// Ampere's law on each face makes their sum round it the current through it. That leaves a gradient
// free, which phi takes up, so T is set to zero along a spanning tree. It is also zero along every
// boundary that is not flux-parallel, where phi alone must give the tangential H.
#pragma once

#include "solver/model.h"

#include <mpi.h>

namespace remanence::internal {

class EdgeField {
public:
  struct Edge {
    std::array<Position, 2> ends; ///< the lesser first
    double integral;
  };

  explicit EdgeField(std::vector<Edge> edges);

  /// For one ampere, between the two vertices of an edge.
  double integral(const Position &from, const Position &to) const;

private:
  std::vector<Edge> edges; ///< sorted, and without those where it is zero
};

/// By the coil's name, for those that follow a path or fill regions.
using EdgeFields = std::map<std::string, EdgeField>;

/// Collective; throws InputError on all ranks. Rank 0 must hold the whole mesh.
EdgeFields find_edge_fields(const Mesh &mesh, const Model &model, MPI_Comm communicator);

} // namespace remanence::internal
