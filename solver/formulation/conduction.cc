#include "solver/formulation/conduction.h"

#include <deal.II/base/quadrature_lib.h>

#include <numeric>

namespace remanence::internal {
namespace {

/// Round an axis, cells are mapped in r^2, so that is what a first-order cell interpolates. The
/// current that a uniform field induces is then exact. It is never less than the true square.
template <int dim>
double filament_length(const Space<dim> &space, const std::size_t cell,
                       const typename Element<dim>::Mapped &mapped) {
  double square = 0;
  for (std::size_t i = 0; i < mapped.values.size(); ++i)
    square += mapped.values[i] * std::pow(space.formulation.sweep(space.nodes(cell)[i]), 2);
  return std::sqrt(std::max(square, std::pow(space.formulation.sweep(mapped.position), 2)));
}

/// The element's own rule is for products of gradients, and on a simplex too coarse for N_i N_j.
template <int dim>
dealii::Quadrature<dim> rule_for_products(const Space<dim> &space) {
  if (space.mesh.is_simplex)
    return dealii::QGaussSimplex<dim>(space.model.order + 1);
  return space.element.quadrature();
}

} // namespace

template <int dim>
Conduction<dim>::Conduction(const Space<dim> &space) : n_dofs(space.n_dofs_per_cell()) {
  if (!space.model.has_conductors())
    return;
  const dealii::Quadrature<dim> rule = rule_for_products(space);
  std::vector<typename Element<dim>::Shapes> shapes;
  for (const dealii::Point<dim> &point : rule.get_points())
    shapes.push_back(space.element.shapes_at(point));

  matrices.resize(space.cells.size());
  typename Element<dim>::Mapped mapped;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell) {
    const auto &conductor = space.model.regions[space.cells[cell]->material_id()].conductor;
    if (!conductor)
      continue;
    cells.push_back(cell);
    matrices[cell].resize(n_dofs * n_dofs);
    for (unsigned int q = 0; q < rule.size(); ++q) {
      Element<dim>::map(space.nodes(cell), shapes[q], mapped);
      const double volume = determinant(mapped.jacobian) * rule.weight(q) *
                            space.formulation.sweep_in_cell(space.nodes(cell), mapped);
      const double conductance =
          conductor->conductivity * volume / std::pow(filament_length(space, cell, mapped), 2);
      for (std::size_t i = 0; i < n_dofs; ++i)
        for (std::size_t j = 0; j < n_dofs; ++j)
          matrices[cell][i * n_dofs + j] += conductance * mapped.values[i] * mapped.values[j];
    }
  }
}

template <int dim>
double Conduction<dim>::share(const std::size_t cell, const std::size_t i) const {
  const double *const row = &matrices[cell][i * n_dofs];
  return std::accumulate(row, row + n_dofs, 0.0);
}

template <int dim>
PointField<3> conduction_current(const Space<dim> &space, const std::size_t cell,
                                 const std::vector<double> &voltages) {
  PointField<3> density(space.n_points_per_cell());
  const auto &conductor = space.model.regions[space.cells[cell]->material_id()].conductor;
  typename Element<dim>::Mapped mapped;
  for (unsigned int q = 0; conductor && q < density.size(); ++q) {
    Element<dim>::map(space.nodes(cell), space.element.shapes(q), mapped);
    density[q][2] =
        space.formulation.forward_sense() * conductor->conductivity *
        std::inner_product(voltages.begin(), voltages.end(), mapped.values.begin(), 0.0) /
        filament_length(space, cell, mapped);
  }
  return density;
}

template class Conduction<2>;
template class Conduction<3>;
template PointField<3> conduction_current(const Space<2> &, std::size_t,
                                          const std::vector<double> &);
template PointField<3> conduction_current(const Space<3> &, std::size_t,
                                          const std::vector<double> &);

} // namespace remanence::internal
