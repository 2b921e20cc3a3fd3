// One rank's part of the mesh.
#pragma once

#include "plugin/solver/model.h"

#include <deal.II/distributed/tria_base.h>

namespace remanence::internal {

/// How far the middle of the edge between two of a cell's vertices lies off the straight line.
struct Bulge {
  std::array<unsigned int, 2> vertices;
  Position offset;

  template <typename Archive>
  void serialize(Archive &archive, unsigned int /*version*/) {
    archive &vertices &offset;
  }
};

/// A cell's material id is its region. A face's manifold id is the position of its condition in
/// `model.boundaries`, since a face inside the domain cannot have a boundary id.
template <int dim>
struct DistributedMesh {
  std::unique_ptr<dealii::parallel::TriangulationBase<dim>> triangulation;
  std::map<dealii::types::coarse_cell_id, std::vector<Bulge>> bulges; ///< of curved, owned cells
  bool is_simplex;
  double extent;

  /// Collective; throws InputError on all ranks.
  DistributedMesh(const Mesh &mesh, const Model &model, MPI_Comm communicator);
};

} // namespace remanence::internal
