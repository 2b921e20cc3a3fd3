// The discrete potential on one rank: its unknowns, and the geometry of its cells, cached.
//
// The field at a quadrature point is the sum of u_i g_i, where g_i is the curl of shape function i
// in 2D, which gives B. In 3D it is minus the gradient, which with the coils' T gives H.
//
// Round an axis the unknown is r A, on cells that are mapped in r^2 / 2 and z. A uniform field and
// the field-free air round a flux-carrying limb are then both exact. With A itself, the second
// would leave a false field in the air that grows with the limb's permeability.
#pragma once

#include "solver/formulation/element.h"
#include "solver/linear/constraints.h"

#include <deal.II/base/bounding_box.h>

namespace remanence::internal {

/// A vector at every quadrature point, cell by cell.
template <int dim>
using PointField = std::vector<dealii::Tensor<1, dim>>;

template <int dim>
class Space {
public:
  using Point = dealii::Point<dim>;
  using Field = dealii::Tensor<1, dim>;

  /// Numbers the unknowns anew. Collective; throws InputError on all ranks.
  Space(const Model &model, const DistributedMesh<dim> &mesh, const Element<dim> &element,
        dealii::DoFHandler<dim> &dof_handler);

  const Model &model;
  MPI_Comm communicator;
  const DistributedMesh<dim> &mesh;
  const Element<dim> &element;
  const dealii::DoFHandler<dim> &dof_handler;
  dealii::IndexSet relevant_dofs;
  std::shared_ptr<const dealii::Utilities::MPI::Partitioner> partitioner;
  HangingNodes hanging_nodes;
  /// The locally owned cells. Elsewhere a "cell" is a position in this list.
  std::vector<typename dealii::DoFHandler<dim>::active_cell_iterator> cells;

  std::size_t n_dofs_per_cell() const { return dofs_per_cell; }
  std::size_t n_points_per_cell() const { return points_per_cell; }

  DofVector make_vector() const { return DofVector(partitioner); }

  /// Positions in a vector's local storage, where owned entries come before ghosts.
  const unsigned int *dofs(std::size_t cell) const { return &local_dofs[cell * n_dofs_per_cell()]; }
  typename Element<dim>::Nodes nodes(std::size_t cell) const {
    return {&all_nodes[cell * n_dofs_per_cell()], n_dofs_per_cell()};
  }
  /// The volume that a quadrature point stands for.
  double volume(std::size_t cell, std::size_t q) const { return volumes[index(cell, q)]; }
  const Field *basis(std::size_t cell, std::size_t q) const {
    return &bases[index(cell, q) * n_dofs_per_cell()];
  }

  /// The field of each shape function at any point of a cell.
  std::vector<Field> basis_at(std::size_t cell, const Point &unit_point) const;
  /// At a quadrature point, the cell's own functions, and those of its origin's vertices, which
  /// stay continuous however the mesh is refined.
  void map_hats(std::size_t cell, unsigned int q, typename Element<dim>::Mapped &mapped,
                typename Element<dim>::Mapped &hats) const;

  struct Location {
    std::size_t index, cell;
    Point unit_point;
  };
  /// Those of the positions that lie in this rank's cells. Of the cells that share one, the
  /// lowest-numbered wins on any number of ranks. Collective; throws InputError on all ranks.
  std::vector<Location> locate(const std::vector<Position> &positions,
                               const std::string &place) const;
  /// Collective. Whether any rank's cells hold the position.
  bool holds(const Position &position) const;
  /// A box that holds the cell, curves and all.
  dealii::BoundingBox<dim> reach(std::size_t cell) const;

  /// The length that a point of the cross-section sweeps out.
  double sweep(const Point &point) const;
  /// Such as "(0.01, 0.02) m in 'core'".
  std::string describe(std::size_t cell, const Point &point) const;

private:
  std::size_t index(std::size_t cell, std::size_t q) const {
    return cell * n_points_per_cell() + q;
  }
  Field basis(std::size_t cell, const typename Element<dim>::Mapped &mapped, std::size_t i) const;
  /// The gradient of r^2 / 2, as the element interpolates it.
  Field stretch_of(std::size_t cell, const typename Element<dim>::Mapped &mapped) const;
  void cache_geometry();

  std::size_t dofs_per_cell, points_per_cell;
  std::vector<unsigned int> local_dofs;
  std::vector<Point> all_nodes;
  std::vector<double> volumes;
  std::vector<Field> bases;
};

template <int dim>
Position to_position(const dealii::Tensor<1, dim> &x) {
  Position position{};
  for (int i = 0; i < dim; ++i)
    position[i] = x[i];
  return position;
}

template <int dim>
dealii::Point<dim> to_point(const Position &position) {
  dealii::Point<dim> point;
  for (int i = 0; i < dim; ++i)
    point[i] = position[i];
  return point;
}

} // namespace remanence::internal
