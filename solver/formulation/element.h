// The isoparametric element: shape functions, quadrature, and the map onto a cell.
#pragma once

#include "solver/mesh/distributed_mesh.h"

#include <deal.II/base/quadrature.h>
#include <deal.II/fe/fe.h>

#include <optional>

namespace remanence::internal {

/// deal.II's own mappings cannot take a curved simplex from its nodes on a distributed mesh, so
/// the map is built here from the shape functions.
template <int dim>
class Element {
public:
  using Point = dealii::Point<dim>;
  using Nodes = dealii::ArrayView<const Point>;

  struct Shapes {
    std::vector<double> values;
    std::vector<dealii::Tensor<1, dim>> gradients;
  };

  /// The shape functions at one point of a real cell.
  struct Mapped : Shapes {
    Point position;
    dealii::Tensor<2, dim> jacobian;
  };

  /// `has_rational_basis` asks for more quadrature points on a simplex.
  Element(bool is_simplex, unsigned int order, bool has_rational_basis);

  const dealii::FiniteElement<dim> &fe() const { return *finite_element; }
  const dealii::Quadrature<dim> &quadrature() const { return rule; }
  const Shapes &shapes(unsigned int q) const { return at_quadrature[q]; }
  Shapes shapes_at(const Point &unit_point) const;
  /// The functions of first order, one for each vertex.
  Shapes hats_at(const Point &unit_point) const;

  /// Appends the position of each of the cell's degrees of freedom. A refined cell follows the
  /// curves of its origin.
  void append_nodes(const typename DistributedMesh<dim>::Origin &origin,
                    const std::vector<Bulge> &bulges, std::vector<Point> &nodes) const;

  /// Weights that give, at a point, the least-squares plane through the quadrature points.
  std::vector<double> fitting_weights(const Point &at) const;

  static void map(const Nodes &nodes, const Shapes &shapes, Mapped &result);

  /// The point of the reference cell that maps to `point`, if that lies in the cell.
  std::optional<Point> locate(const Nodes &nodes, const Point &point) const;

private:
  std::unique_ptr<dealii::FiniteElement<dim>> finite_element, first_order;
  dealii::Quadrature<dim> rule;
  std::vector<Shapes> at_quadrature;
};

} // namespace remanence::internal
