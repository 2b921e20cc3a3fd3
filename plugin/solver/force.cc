#include "plugin/solver/force.h"

#include "plugin/collective.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

namespace remanence::internal {

template <int dim>
Force<dim>::Force(const Space<dim> &space, const Body &body) : space(space) {
  const auto in_body = [&](const auto &cell) {
    return std::count(body.regions.begin(), body.regions.end(), cell->material_id()) != 0;
  };
  std::vector<bool> touches(space.mesh.triangulation->n_vertices());
  for (const auto &cell : space.mesh.triangulation->cell_iterators_on_level(0))
    for (unsigned int v = 0; in_body(cell) && v < cell->n_vertices(); ++v)
      touches[cell->vertex_index(v)] = true;

  on_all_ranks(space.communicator, [&] {
    typename Element<dim>::Mapped mapped, hats;
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell) {
      std::vector<unsigned int> corners;
      const auto origin = space.mesh.origin_of(space.cells[cell]).cell;
      for (unsigned int v = 0; !in_body(origin) && v < origin->n_vertices(); ++v)
        if (touches[origin->vertex_index(v)])
          corners.push_back(v);
      if (!corners.empty() && !space.model.is_air(space.cells[cell]->material_id()))
        throw InputError(body.place + ": the body touches " +
                         space.describe(cell, origin->vertex(corners[0])) +
                         ", which is not plain air; leave a gap, or list that region too");
      for (unsigned int q = 0; !corners.empty() && q < space.n_points_per_cell(); ++q) {
        space.map_hats(cell, q, mapped, hats);
        ShellPoint &point =
            shell.emplace_back(ShellPoint{cell, q, {}, to_point<3>(to_position(mapped.position))});
        point.arm -= to_point<3>(body.about);
        for (const unsigned int v : corners)
          point.weighted_gradient += determinant(mapped.jacobian) *
                                     space.element.quadrature().weight(q) *
                                     space.sweep(mapped.position) * hats.gradients[v];
      }
    }
  });
}

template <int dim>
Wrench Force<dim>::operator()(const FieldEquations<dim> &equations) const {
  std::vector<double> sums(6);
  for (const auto &[cell, q, gradient, arm] : shell) {
    const dealii::Tensor<1, dim> B = equations.B(cell, q);
    const dealii::Point<3> force =
        to_point<3>(to_position((B.norm_square() / 2 * gradient - (B * gradient) * B) / mu0));
    const dealii::Tensor<1, 3> torque = cross_product_3d(arm, force);
    for (int i = 0; i < 3; ++i) {
      sums[i] += force[i];
      sums[3 + i] += torque[i];
    }
  }
  reduce(space.communicator, MPI_SUM, sums);
  return {{sums[0], sums[1], sums[2]}, {sums[3], sums[4], sums[5]}};
}

template class Force<2>;
template class Force<3>;

} // namespace remanence::internal
