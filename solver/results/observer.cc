#include "solver/results/observer.h"

#include "parallel/collective.h"

namespace remanence::internal {

template <int dim>
Observer<dim>::Observer(const Space<dim> &space, const Materials<dim> &materials,
                        const Coils<dim> &coils)
    : space(space), materials(materials), coils(coils), probes(space, coils) {
  for (const Body &body : space.model.bodies)
    forces.emplace_back(space, coils, body);
  for (const Span &section : space.model.sections)
    sections.push_back(space.formulation.flux_through(space, section));
  for (const Span &line : space.model.lines)
    line_samples.emplace_back(space, line.points(), line.place);
}

template <int dim>
double Observer<dim>::flux(const FluxWeights<dim> &section) const {
  double sum = 0;
  for (const auto &[dof, weight] : section.on_potential)
    sum += weight * materials.potential.local_element(dof);
  for (const auto &[cell, q, area] : section.on_field)
    sum += materials.B(cell, q) * area;
  return reduce(space.communicator, MPI_SUM, sum);
}

template <int dim>
Observations Observer<dim>::observe(const DofVector &solution) const {
  Observations result;
  result.currents = coils.currents;
  for (std::size_t coil = 0; coil < coils.currents.size(); ++coil)
    result.linkages.push_back(coils.linkage(coil, solution));
  result.probes = probes.readings();
  result.n_unknowns = space.dof_handler.n_dofs();
  for (const Force<dim> &force : forces)
    result.wrenches.push_back(force(materials, coils.currents));
  for (const FluxWeights<dim> &section : sections)
    result.fluxes.push_back(flux(section));
  std::vector<bool> has_memory;
  for (unsigned int region = 0; region < space.model.regions.size(); ++region)
    has_memory.push_back(space.model.has_memory(region));
  result.losses.resize(has_memory.size());
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (unsigned int q = 0; q < space.n_points_per_cell(); ++q) {
      const double volume = space.volume(cell, q);
      if (const unsigned int region = space.cells[cell]->material_id(); has_memory[region])
        result.losses[region] += volume * materials.history.loss(space.cells[cell], q);
      result.B_squared += volume * materials.B(cell, q).norm_square();
    }
  reduce(space.communicator, MPI_SUM, result.losses);
  result.B_squared = reduce(space.communicator, MPI_SUM, result.B_squared);
  return result;
}

template <int dim>
std::vector<std::vector<ProbeReading>> Observer<dim>::lines() const {
  std::vector<std::vector<ProbeReading>> readings;
  for (const Samples<dim> &samples : line_samples)
    readings.push_back(samples.read(materials));
  return readings;
}

template <int dim>
std::vector<CellField> Observer<dim>::cell_fields(std::vector<CellField> fields) const {
  fields.resize(space.cells.size());
  for (std::size_t cell = 0; cell < fields.size(); ++cell) {
    CellField &field = fields[cell];
    field.vertices.resize(space.cells[cell]->n_vertices());
    field.potential.resize(field.vertices.size());
    for (std::size_t v = 0; v < field.vertices.size(); ++v) {
      field.vertices[v] = to_position(space.nodes(cell)[v]);
      field.potential[v] = materials.potential.local_element(space.dofs(cell)[v]);
    }
    dealii::Tensor<1, dim> B, H;
    double volume = 0, loss = 0;
    for (unsigned int q = 0; q < space.n_points_per_cell(); ++q) {
      volume += space.volume(cell, q);
      B += space.volume(cell, q) * materials.B(cell, q);
      H += space.volume(cell, q) * materials.H(cell, q);
      loss += space.volume(cell, q) * materials.history.loss(space.cells[cell], q);
    }
    field.region = space.cells[cell]->material_id();
    field.B = to_position(B / volume);
    field.H = to_position(H / volume);
    field.loss_density = loss / volume;
  }
  return fields;
}

template class Observer<2>;
template class Observer<3>;

} // namespace remanence::internal
