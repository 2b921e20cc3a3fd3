#include "solver/results/force.h"

#include "parallel/collective.h"

#include <remanence/diagnostics.h>

namespace remanence::internal {

template <int dim>
Force<dim>::Force(const Space<dim> &space, const Coils<dim> &coils, const Body &body)
    : space(space), body(body), weight(space, body) {
  if (!(weight.is_rotor && weight.is_balanced))
    on_all_ranks(space.communicator, [&] { find_layer(); });
  for (std::size_t coil = 0; coil < space.model.coils.size(); ++coil)
    find_stray_current(coils, coil);
}

template <int dim>
void Force<dim>::find_layer() {
  typename Element<dim>::Mapped mapped, hats;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell) {
    std::vector<unsigned int> corners;
    const auto origin = space.mesh.origin_of(space.cells[cell]).cell;
    for (const unsigned int v : origin->vertex_indices())
      if (weight.is_one[origin->vertex_index(v)])
        corners.push_back(v);
    if (weight.covers(origin->material_id()) && corners.size() == origin->n_vertices())
      continue;
    if (!corners.empty() && !space.model.regions[origin->material_id()].is_vacuum)
      throw InputError(body.place + ": the body touches " +
                       space.describe(cell, origin->vertex(corners[0])) +
                       ", which is not plain air; leave a gap, or list that region too");
    for (unsigned int q = 0; !corners.empty() && q < space.n_points_per_cell(); ++q) {
      space.map_hats(cell, q, mapped, hats);
      const double volume = determinant(mapped.jacobian) * space.element.quadrature().weight(q) *
                            space.formulation.sweep(mapped.position);
      LayerPoint &point =
          layer.emplace_back(LayerPoint{cell, q, volume, 0, {}, to_position(mapped.position)});
      for (const unsigned int v : corners) {
        point.g += hats.values[v];
        point.gradient += hats.gradients[v];
      }
    }
  }
}

template <int dim>
void Force<dim>::find_stray_current(const Coils<dim> &coils, const std::size_t coil) {
  const std::size_t first = stray_currents.size();
  std::vector<double> amounts(2); // in the layer, and in the body
  PointField<3> density;
  for (std::size_t p = 0; p < layer.size(); ++p) {
    if (layer[p].q == 0)
      density = coils.sources[coil].current_density(layer[p].cell);
    if (const auto ampere_metres = layer[p].volume * density[layer[p].q];
        ampere_metres.norm() > 0) {
      stray_currents.push_back({p, coil, ampere_metres});
      amounts[0] += ampere_metres.norm();
    }
  }
  // A coil of given shape spills over the cells that were drawn for it. If those are the body, what
  // is in the layer belongs to it in full.
  const bool spills = space.model.coils[coil].shape || space.model.coils[coil].path;
  for (std::size_t cell = 0; spills && cell < space.cells.size(); ++cell)
    if (const unsigned int region = space.cells[cell]->material_id();
        weight.covers(region) && space.model.regions[region].is_vacuum) {
      density = coils.sources[coil].current_density(cell);
      for (std::size_t q = 0; q < density.size(); ++q)
        amounts[1] += space.volume(cell, q) * density[q].norm();
    }
  reduce(space.communicator, MPI_SUM, amounts);
  for (std::size_t i = first; i < stray_currents.size(); ++i)
    stray_currents[i].ampere_metres *=
        layer[stray_currents[i].point].g - (amounts[1] > amounts[0] ? 1 : 0);
}

template <int dim>
Wrench Force<dim>::operator()(const Materials<dim> &materials, const std::vector<double> &currents,
                              const Conductors<dim> &conductors, const RotorState &rotor) const {
  const dealii::Point<3> about = to_point<3>(weight.is_balanced ? Position{} : body.about);
  std::vector<double> sums(6);
  const auto add = [&](const LayerPoint &point, const dealii::Tensor<1, 3> &in_own_frame) {
    const double angle =
        space.model.turns(space.cells[point.cell]->material_id()) ? rotor.angle : 0;
    const dealii::Tensor<1, 3> force = to_point<3>(turned(to_position(in_own_frame), angle));
    const dealii::Tensor<1, 3> torque =
        cross_product_3d(to_point<3>(turned(point.position, angle)) - about, force);
    for (int i = 0; i < 3; ++i) {
      sums[i] += force[i];
      sums[3 + i] += torque[i];
    }
  };
  for (const LayerPoint &point : layer) {
    const dealii::Tensor<1, dim> B = materials.B(point.cell, point.q),
                                 H = materials.H(point.cell, point.q);
    add(point, to_point<3>(to_position(point.volume *
                                       ((B * H) / 2 * point.gradient - (B * point.gradient) * H))));
  }
  for (const auto &[p, coil, ampere_metres] : stray_currents) {
    const dealii::Tensor<1, 3> B = to_point<3>(to_position(materials.B(layer[p].cell, layer[p].q)));
    add(layer[p], -currents[coil] * cross_product_3d(ampere_metres, B));
  }
  PointField<3> eddies;
  for (const LayerPoint &point : layer) {
    if (point.q == 0)
      eddies = conductors.eddy_current_density(point.cell);
    const dealii::Tensor<1, 3> B = to_point<3>(to_position(materials.B(point.cell, point.q)));
    add(point, -point.g * point.volume * cross_product_3d(eddies[point.q], B));
  }
  reduce(space.communicator, MPI_SUM, sums);
  if (weight.is_balanced)
    sums[0] = sums[1] = 0;
  if (weight.is_rotor)
    sums[5] = rotor.torque - (about[0] * sums[1] - about[1] * sums[0]);
  return {{sums[0], sums[1], sums[2]}, {sums[3], sums[4], sums[5]}};
}

template class Force<2>;
template class Force<3>;

} // namespace remanence::internal
