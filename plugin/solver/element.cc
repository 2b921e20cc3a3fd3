#include "plugin/solver/element.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>

namespace remanence::internal {

template <int dim>
Element<dim>::Element(const bool is_simplex, const Model &model) {
  if (is_simplex) {
    finite_element = std::make_unique<dealii::FE_SimplexP<dim>>(model.order);
    // Round an axis, B = curl A has a term A / r, which varies even in a linear cell.
    rule = dealii::QGaussSimplex<dim>(model.order + (model.geometry == Geometry::axisymmetric));
  } else {
    finite_element = std::make_unique<dealii::FE_Q<dim>>(model.order);
    rule = dealii::QGauss<dim>(model.order + 1);
  }
  for (const Point &point : rule.get_points())
    at_quadrature.push_back(shapes_at(point));
}

template <int dim>
typename Element<dim>::Shapes Element<dim>::shapes_at(const Point &unit_point) const {
  Shapes shapes;
  for (unsigned int i = 0; i < fe().n_dofs_per_cell(); ++i) {
    shapes.values.push_back(fe().shape_value(i, unit_point));
    shapes.gradients.push_back(fe().shape_grad(i, unit_point));
  }
  return shapes;
}

template <int dim>
void Element<dim>::append_nodes(const typename dealii::Triangulation<dim>::cell_iterator &cell,
                                const std::vector<Bulge> &bulges, std::vector<Point> &nodes) const {
  for (const Point &unit_point : fe().get_unit_support_points()) {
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
  for (int i = 0; i < dim; ++i) {
    const auto [low, high] = std::minmax_element(
        nodes.begin(), nodes.end(), [i](const Point &a, const Point &b) { return a[i] < b[i]; });
    const double margin = ((*high)[i] - (*low)[i]) / 4; // a curved edge reaches past its nodes
    if (point[i] < (*low)[i] - margin || point[i] > (*high)[i] + margin)
      return std::nullopt;
  }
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

template class Element<2>;

} // namespace remanence::internal
