#include "solver/formulation/vector_potential.h"

#include "parallel/collective.h"
#include "solver/formulation/solid_turn.h"
#include "solver/formulation/space.h"

namespace remanence::internal {

CoilSource<2> VectorPotential::source_of(const Space<2> &space, const Coil &coil) const {
  CoilSource<2> source;
  source.winding = space.make_vector();
  std::vector<double> densities(space.model.regions.size());
  for (const auto &[side, turns] :
       {std::pair(&coil.forward, coil.turns), std::pair(&coil.backward, -coil.turns)}) {
    if (space.model.is_solid(*side))
      continue;
    const double density = add_side(space, *side, turns, source.winding);
    for (const unsigned int region : *side)
      densities[region] = forward_sense() * density;
  }
  for (const Slot &slot : coil.slots) {
    const double density = add_side(space, slot.regions, slot.turns, source.winding);
    for (const unsigned int region : slot.regions)
      densities[region] += forward_sense() * density;
  }
  source.current_density = [&space, densities](const std::size_t cell) {
    return PointField<3>(space.n_points_per_cell(),
                         dealii::Point<3>(0, 0, densities[space.cells[cell]->material_id()]));
  };
  for (const auto &[side, sign] : {std::pair(&coil.forward, 1.0), std::pair(&coil.backward, -1.0)})
    if (space.model.is_solid(*side))
      add_solid_side(space, *side, sign, source);
  return source;
}

double VectorPotential::add_side(const Space<2> &space, const std::vector<unsigned int> &regions,
                                 const double turns, DofVector &winding) const {
  const auto for_each_point = [&](const auto &visit) {
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      if (std::count(regions.begin(), regions.end(), space.cells[cell]->material_id()) != 0)
        for (unsigned int q = 0; q < space.n_points_per_cell(); ++q)
          visit(cell, q);
  };
  Mapped mapped;
  const auto area_of = [&](std::size_t cell, unsigned int q) {
    Element<2>::map(space.nodes(cell), space.element.shapes(q), mapped);
    return determinant(mapped.jacobian) * space.element.quadrature().weight(q);
  };
  double area = 0;
  for_each_point([&](std::size_t cell, unsigned int q) { area += area_of(cell, q); });
  area = reduce(space.communicator, MPI_SUM, area);
  for_each_point([&](std::size_t cell, unsigned int q) {
    const double share = turns * flux_per_potential() * area_of(cell, q) / area;
    for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
      winding.local_element(space.dofs(cell)[i]) += share * space.element.shapes(q).values[i];
  });
  return turns / area;
}

FluxWeights<2> VectorPotential::flux_through(const Space<2> &space, const Span &section) const {
  const Point from = to_point<2>(section.from), to = to_point<2>(section.to);
  const double weight = forward_sense() * flux_per_potential() / space.model.n_sectors;
  FluxWeights<2> flux;
  add_end(space, from, to, weight, section.place, flux);
  add_end(space, to, from, -weight, section.place, flux);
  return flux;
}

void VectorPotential::add_end(const Space<2> &space, const Point &end, const Point &other_end,
                              const double weight, const std::string &place,
                              FluxWeights<2> &flux) const {
  // An end on a curved boundary lies just outside the cells that approximate it.
  constexpr double most_outside = 1.0 / 800;
  Point inside = end;
  for (double share = most_outside / 1024; share <= most_outside && !space.holds(inside);
       share *= 2)
    inside = end + share * (other_end - end);
  for (const auto &[unused, cell, unit_point] :
       space.locate({to_position(space.holds(inside) ? inside : end)}, place)) {
    const std::vector<double> values = values_at(space, cell, unit_point, inside);
    for (std::size_t i = 0; i < values.size(); ++i)
      flux.on_potential.push_back({space.dofs(cell)[i], weight * values[i]});
  }
}

} // namespace remanence::internal
