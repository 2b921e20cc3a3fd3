#include "solver/formulation/element.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>

namespace remanence::internal {

namespace {

template <int dim>
std::unique_ptr<dealii::FiniteElement<dim>> lagrange(const bool is_simplex,
                                                     const unsigned int order) {
  if (is_simplex)
    return std::make_unique<dealii::FE_SimplexP<dim>>(order);
  return std::make_unique<dealii::FE_Q<dim>>(order);
}

template <int dim>
typename Element<dim>::Shapes evaluate(const dealii::FiniteElement<dim> &fe,
                                       const dealii::Point<dim> &unit_point) {
  typename Element<dim>::Shapes shapes;
  for (unsigned int i = 0; i < fe.n_dofs_per_cell(); ++i) {
    shapes.values.push_back(fe.shape_value(i, unit_point));
    shapes.gradients.push_back(fe.shape_grad(i, unit_point));
  }
  return shapes;
}

} // namespace

template <int dim>
Element<dim>::Element(const bool is_simplex, const unsigned int order,
                      const bool has_rational_basis)
    : finite_element(lagrange<dim>(is_simplex, order)), first_order(lagrange<dim>(is_simplex, 1)) {
  if (is_simplex)
    rule = dealii::QGaussSimplex<dim>(order + (has_rational_basis ? 1 : 0));
  else
    rule = dealii::QGauss<dim>(order + 1);
  for (const Point &point : rule.get_points())
    at_quadrature.push_back(shapes_at(point));
}

template <int dim>
typename Element<dim>::Shapes Element<dim>::hats_at(const Point &unit_point) const {
  return evaluate(*first_order, unit_point);
}

template <int dim>
typename Element<dim>::Shapes Element<dim>::shapes_at(const Point &unit_point) const {
  return evaluate(fe(), unit_point);
}

template <int dim>
void Element<dim>::append_nodes(const typename DistributedMesh<dim>::Origin &origin,
                                const std::vector<Bulge> &bulges, std::vector<Point> &nodes) const {
  const auto &cell = origin.cell;
  for (const Point &support_point : fe().get_unit_support_points()) {
    const Point unit_point = origin.unit_point(support_point);
    const auto hat = [&](unsigned int vertex) {
      return fe().reference_cell().d_linear_shape_function(unit_point, vertex);
    };
    Point node;
    for (const unsigned int vertex : cell->vertex_indices())
      node += hat(vertex) * cell->vertex(vertex);
    for (const Bulge &bulge : bulges) {
      // This blend is 1 at the middle of the edge, and falls linearly across the cell.
      const double a = hat(bulge.vertices[0]), b = hat(bulge.vertices[1]);
      for (int i = 0; a * b > 0 && i < dim; ++i)
        node[i] += 4 * a * b / (a + b) * bulge.offset[i];
    }
    nodes.push_back(node);
  }
}

template <int dim>
void Element<dim>::map(const Nodes &nodes, const Shapes &shapes, Mapped &result) {
  result.position = nodes[0];
  result.jacobian = 0;
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    result.position += shapes.values[i] * (nodes[i] - nodes[0]);
    result.jacobian += outer_product(nodes[i] - nodes[0], shapes.gradients[i]);
  }
  const dealii::Tensor<2, dim> inverse = invert(result.jacobian);
  result.values = shapes.values;
  result.gradients.resize(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i)
    result.gradients[i] = shapes.gradients[i] * inverse;
}

template <int dim>
std::optional<dealii::Point<dim>> Element<dim>::locate(const Nodes &nodes,
                                                       const Point &point) const {
  Point unit_point = rule.point(0);
  Mapped mapped;
  for (int iteration = 0; iteration < 20; ++iteration) {
    map(nodes, shapes_at(unit_point), mapped);
    const dealii::Tensor<1, dim> correction = invert(mapped.jacobian) * (point - mapped.position);
    unit_point += correction;
    if (correction.norm() < 1e-8)
      return fe().reference_cell().contains_point(unit_point, 1e-7) ? std::optional(unit_point)
                                                                    : std::nullopt;
  }
  return std::nullopt;
}

template <int dim>
std::vector<double> Element<dim>::fitting_weights(const Point &at) const {
  const double share = 1.0 / rule.size();
  dealii::Tensor<1, dim> centre;
  dealii::Tensor<2, dim> spread;
  for (const auto &point : rule.get_points())
    centre += share * point;
  for (const dealii::Tensor<1, dim> &point : rule.get_points())
    spread += outer_product(point - centre, point - centre);
  std::vector<double> weights(rule.size(), share);
  for (unsigned int q = 0; rule.size() > dim && q < rule.size(); ++q)
    weights[q] += (at - centre) * invert(spread) * (rule.point(q) - centre);
  return weights;
}

template class Element<2>;
template class Element<3>;

} // namespace remanence::internal
