#include "solver/results/observer.h"

#include "parallel/collective.h"

#include <remanence/constants.h>

namespace remanence::internal {

template <int dim>
Observer<dim>::Observer(const Space<dim> &space, const Materials<dim> &materials,
                        const Coils<dim> &coils, const Conductors<dim> &conductors,
                        const RotorState &rotor)
    : space(space), materials(materials), coils(coils), conductors(conductors), rotor(rotor),
      probes(space, coils), losses(space, materials.history, conductors),
      range_watch(space, materials), skin_watch(space, materials, conductors) {
  for (const Body &body : space.model.bodies)
    forces.emplace_back(space, coils, body);
  for (const Span &section : space.model.sections)
    sections.push_back(space.formulation.flux_through(space, section));
  for (const Span &line : space.model.lines)
    line_samples.emplace_back(space, line.points(), line.place);
}

template <int dim>
void Observer<dim>::advance(const TimeStep &step) {
  probes.advance(materials, coils.currents, step.duration());
  losses.advance(step);
  range_watch.advance(step);
  skin_watch.advance();
}

template <int dim>
void Observer<dim>::save(CheckpointNotes &notes) const {
  probes.save(notes);
  losses.save(notes);
  range_watch.save(notes);
  skin_watch.save(notes);
}

template <int dim>
void Observer<dim>::restore(const CheckpointNotes &notes) {
  probes.restore(notes);
  losses.restore(notes);
  range_watch.restore(notes);
  skin_watch.restore(notes);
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
  result.conductor_voltages = conductors.coil_voltages();
  result.probes = probes.readings();
  result.rotor_torque = rotor.torque;
  result.n_unknowns = space.dof_handler.n_dofs();
  for (const Force<dim> &force : forces)
    result.wrenches.push_back(force(materials, coils.currents, conductors, rotor));
  for (const FluxWeights<dim> &section : sections)
    result.fluxes.push_back(flux(section));
  losses.add_totals(result);
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (unsigned int q = 0; q < space.n_points_per_cell(); ++q)
      result.B_squared += space.volume(cell, q) * materials.B(cell, q).norm_square();
  result.B_squared = reduce(space.communicator, MPI_SUM, result.B_squared);
  return result;
}

template <int dim>
std::vector<std::vector<LineReading>> Observer<dim>::lines() const {
  std::vector<std::vector<LineReading>> readings;
  readings.reserve(line_samples.size());
  for (const Samples<dim> &samples : line_samples)
    readings.push_back(samples.read(materials, rotor.angle));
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
    double volume = 0;
    for (unsigned int q = 0; q < space.n_points_per_cell(); ++q) {
      volume += space.volume(cell, q);
      B += space.volume(cell, q) * materials.B(cell, q);
      H += space.volume(cell, q) * materials.H(cell, q);
    }
    field.region = space.cells[cell]->material_id();
    field.B = to_position(B / volume);
    field.H = to_position(H / volume);
    field.volume = volume;
    losses.add_means(cell, field);
    if (space.model.turns(field.region))
      turn_with_rotor(field);
  }
  return fields;
}

template <int dim>
void Observer<dim>::turn_with_rotor(CellField &field) const {
  for (Position &vertex : field.vertices)
    vertex = turned(vertex, rotor.facing_angle);
  for (double &potential : field.potential)
    potential *= rotor.facing_sign;
  for (Position *const vector : {&field.B, &field.H})
    *vector = turned(*vector, rotor.facing_angle + (rotor.facing_sign < 0 ? pi : 0));
}

template class Observer<2>;
template class Observer<3>;

} // namespace remanence::internal
