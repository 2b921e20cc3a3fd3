// A cell's straight-sided map from its vertices, for quadrilaterals, hexahedra and simplices.
#pragma once

#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace remanence::internal {

template <typename Cell, int dim>
dealii::Point<dim> position_in(const Cell &cell, const dealii::Point<dim> &unit_point) {
  dealii::Point<dim> position;
  for (const unsigned int v : cell->vertex_indices())
    position += cell->reference_cell().d_linear_shape_function(unit_point, v) * cell->vertex(v);
  return position;
}

template <typename Cell, int dim>
dealii::Tensor<2, dim> jacobian_in(const Cell &cell, const dealii::Point<dim> &unit_point) {
  dealii::Tensor<2, dim> jacobian;
  for (int j = 0; j < dim; ++j) {
    // The map is linear in each coordinate, so this difference is exact.
    const auto column = position_in(cell, unit_point + dealii::Point<dim>::unit_vector(j)) -
                        position_in(cell, unit_point);
    for (int i = 0; i < dim; ++i)
      jacobian[i][j] = column[i];
  }
  return jacobian;
}

} // namespace remanence::internal
