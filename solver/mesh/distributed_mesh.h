// One rank's part of the mesh.
#pragma once

#include "solver/model.h"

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
  std::map<std::size_t, std::vector<Bulge>> bulges; ///< of curved cells, by number
  MPI_Comm communicator;
  std::string name;
  bool is_simplex;
  bool is_forest; ///< p4est holds it, and can refine it; every rank then has all cells as read
  double extent;

  /// Collective; throws InputError on all ranks. Of a mesh that is not in parts, only rank 0 needs
  /// the cells and their labels.
  DistributedMesh(const Mesh &mesh, const FaceLabels &labels, const Model &model,
                  MPI_Comm communicator);

  /// Where a cell lies in the cell as read that it was cut from.
  struct Origin {
    typename dealii::Triangulation<dim>::cell_iterator cell;
    std::size_t number; ///< the same on any number of ranks
    dealii::Point<dim> corner;
    double scale;

    dealii::Point<dim> unit_point(const dealii::Point<dim> &own) const {
      return corner + scale * dealii::Tensor<1, dim>(own);
    }
  };
  Origin origin_of(const typename dealii::Triangulation<dim>::cell_iterator &cell) const;
};

} // namespace remanence::internal
