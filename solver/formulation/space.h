// The discrete potential on one rank: its unknowns, and the geometry of its cells, cached.
#pragma once

#include "solver/formulation/formulation.h"
#include "solver/formulation/seams/periodicity.h"
#include "solver/formulation/windings/edge_field.h"

#include <deal.II/base/bounding_box.h>
#include <deal.II/dofs/dof_handler.h>

namespace remanence::internal {

/// The fields g_i at a quadrature point. Each is the same linear map of its shape function's
/// gradient on the reference cell, so a sum over them needs to apply that only once.
template <int dim>
struct Basis {
  const dealii::Tensor<1, dim> *gradients;
  const dealii::Tensor<2, dim> &map;

  dealii::Tensor<1, dim> operator[](const std::size_t i) const { return map * gradients[i]; }
};

template <int dim>
class Space {
public:
  using Point = dealii::Point<dim>;
  using Field = dealii::Tensor<1, dim>;

  /// Numbers the unknowns anew. Collective; throws InputError on all ranks.
  Space(const Model &model, const Formulation<dim> &formulation, const DistributedMesh<dim> &mesh,
        const EdgeFields &edge_fields, const Element<dim> &element,
        dealii::DoFHandler<dim> &dof_handler);

  const Model &model;
  const Formulation<dim> &formulation;
  MPI_Comm communicator;
  const DistributedMesh<dim> &mesh;
  const EdgeFields &edge_fields;
  const Element<dim> &element;
  const dealii::DoFHandler<dim> &dof_handler;
  dealii::IndexSet relevant_dofs;
  Partitioner partitioner;
  /// Where coils add a field, each current that a voltage drives is one more unknown, after those
  /// of the nodes. The last rank owns them, and all others have them as ghosts.
  std::vector<unsigned int> current_dofs;
  /// Every rank has the whole of each seam, by the label of its faces, with its dofs as ghosts.
  std::map<unsigned int, Trace> traces;
  Periodicity periodicity;
  /// The locally owned cells. Elsewhere a "cell" is a position in this list.
  std::vector<typename dealii::DoFHandler<dim>::active_cell_iterator> cells;

  std::size_t n_dofs_per_cell() const { return dofs_per_cell; }
  std::size_t n_points_per_cell() const { return points_per_cell; }

  DofVector make_vector() const { return DofVector(partitioner); }
  /// Without the currents, as deal.II needs it.
  DofVector make_nodal_vector() const { return DofVector(nodal_partitioner); }
  /// Collective.
  std::vector<double> currents_in(const DofVector &vector) const;
  void set_currents(const std::vector<double> &values, DofVector &vector) const;

  const std::vector<unsigned int> &all_dofs() const { return local_dofs; }
  const unsigned int *dofs(std::size_t cell) const { return &local_dofs[cell * n_dofs_per_cell()]; }
  typename Element<dim>::Nodes nodes(std::size_t cell) const {
    return {&all_nodes[cell * n_dofs_per_cell()], n_dofs_per_cell()};
  }
  /// The volume that a quadrature point stands for.
  double volume(std::size_t cell, std::size_t q) const { return volumes[index(cell, q)]; }
  Basis<dim> basis(std::size_t cell, std::size_t q) const {
    const std::size_t first = first_maps[cell];
    return {element.shapes(q).gradients.data(),
            maps[first_maps[cell + 1] == first + 1 ? first : first + q]};
  }

  /// The field of each shape function at any point of a cell.
  std::vector<Field> basis_at(std::size_t cell, const Point &unit_point) const;
  /// At a quadrature point, the cell's own functions, and those of its origin's vertices, which
  /// stay continuous however the mesh is refined.
  void map_hats(std::size_t cell, unsigned int q, typename Element<dim>::Mapped &mapped,
                typename Element<dim>::Mapped &hats) const;
  /// The same at any point, where the cell's own functions are `shapes`.
  void map_hats(std::size_t cell, const Point &unit_point,
                const typename Element<dim>::Shapes &shapes, typename Element<dim>::Mapped &mapped,
                typename Element<dim>::Mapped &hats) const;

  struct Location {
    std::size_t index, cell;
    Point unit_point;
  };
  /// Those of the positions that lie in this rank's cells. Of the cells that share one, the
  /// lowest-numbered wins on any number of ranks. Collective; throws InputError on all ranks.
  std::vector<Location> locate(const std::vector<Position> &positions,
                               const std::string &place) const;
  /// Collective. Whether any rank's cells hold the point.
  bool holds(const Point &point) const;
  /// A box that holds the cell, curves and all.
  dealii::BoundingBox<dim> reach(std::size_t cell) const;

  /// Such as "(0.01, 0.02) m in 'core'".
  std::string describe(std::size_t cell, const Point &point) const;

private:
  std::size_t index(std::size_t cell, std::size_t q) const {
    return cell * n_points_per_cell() + q;
  }
  void add_seam_dofs();
  void add_current_dofs();
  void cache_geometry();

  Partitioner nodal_partitioner;
  std::size_t dofs_per_cell, points_per_cell;
  std::vector<unsigned int> local_dofs;
  std::vector<Point> all_nodes;
  std::vector<double> volumes;
  std::vector<dealii::Tensor<2, dim>> maps; ///< for each point, or once for a cell if they agree
  std::vector<unsigned int> first_maps;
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
