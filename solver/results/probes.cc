#include "solver/results/probes.h"

#include "parallel/collective.h"

#include <remanence/diagnostics.h>

namespace remanence::internal {
namespace {

/// Takes one step, in shorter ones if need be. If even those fail, the point stays as it was.
bool drive(MaterialPoint &point, const bool by_B, const Position &target, const double time_step) {
  const Position start = by_B ? point.B() : point.H();
  for (const int n_parts : {1, 4, 64})
    try {
      MaterialPoint moved = point;
      for (int left = n_parts - 1; left >= 0; --left) {
        Position field = target;
        for (std::size_t i = 0; i < field.size(); ++i)
          field[i] += (start[i] - target[i]) * left / n_parts;
        by_B ? moved.apply_b(field, time_step / n_parts)
             : moved.apply_h(field, time_step / n_parts);
      }
      point = std::move(moved);
      return true;
    } catch (const ConvergenceError &) {
      continue;
    }
  return false;
}

} // namespace

template <int dim>
Probes<dim>::Probes(const Space<dim> &space, const Coils<dim> &coils) : space(space) {
  for (const Probe &probe : space.model.probes) {
    double region = 0;
    for (const auto &location : space.locate({probe.position}, probe.place)) {
      Site &site = sites.emplace_back(Site{points.size(), location.cell, {}, {}});
      site.basis = space.basis_at(site.cell, location.unit_point);
      for (const CoilSource<dim> &source : coils.sources)
        site.coil_fields.push_back(source.field ? source.field_at(site.cell, location.unit_point)
                                                : dealii::Tensor<1, dim>());
      region = space.cells[site.cell]->material_id();
    }
    region = reduce(space.communicator, MPI_SUM, region);
    const Region &host = space.model.regions[static_cast<std::size_t>(region)];
    const LocalTexture<dim> &texture = textures.emplace_back(host, probe.position);
    points.emplace_back(host.law, dim).apply_h(texture.to_material(texture.magnetising_field));
    points.back().apply_h({});
  }
}

template <int dim>
void Probes<dim>::advance(const Materials<dim> &materials, const std::vector<double> &currents,
                          const double time_step) {
  std::vector<double> fields(3 * points.size());
  for (const Site &site : sites) {
    dealii::Tensor<1, dim> field;
    for (std::size_t i = 0; i < site.basis.size(); ++i)
      field += materials.potential.local_element(space.dofs(site.cell)[i]) * site.basis[i];
    for (std::size_t coil = 0; coil < site.coil_fields.size(); ++coil)
      field += currents[coil] * site.coil_fields[coil];
    for (int i = 0; i < dim; ++i)
      fields[3 * site.probe + i] = field[i];
  }
  reduce(space.communicator, MPI_SUM, fields);

  std::vector<double> has_failed(points.size());
  last_readings.resize(points.size());
  for (std::size_t p = 0; p < points.size(); ++p) {
    const LocalTexture<dim> &texture = textures[p];
    const bool by_B = space.formulation.gives_B();
    dealii::Tensor<1, dim> field =
        to_point<dim>({fields[3 * p], fields[3 * p + 1], fields[3 * p + 2]});
    if (by_B)
      field -= texture.remanence;
    has_failed[p] = drive(points[p], by_B, texture.to_material(field), time_step) ? 0 : 1;
    last_readings[p] = {to_position(texture.to_mesh(points[p].B()) + texture.remanence),
                        to_position(texture.to_mesh(points[p].H()))};
  }
  reduce(space.communicator, MPI_MAX, has_failed);
  for (std::size_t p = 0; p < points.size(); ++p)
    if (has_failed[p] != 0) {
      const Probe &probe = space.model.probes[p];
      warn(probe.place + ": its law finds no answer in some steps, in which it gives the B and H "
                         "of its cell instead; move it off any corner, or refine there");
      const LineReading in_cell =
          Samples<dim>(space, {probe.position}, probe.place).read(materials, 0)[0];
      last_readings[p] = {in_cell.B, in_cell.H};
    }
}

template <int dim>
void Probes<dim>::save(CheckpointNotes &notes) const {
  for (std::size_t p = 0; p < points.size(); ++p)
    notes.numbers["probe." + space.model.probes[p].name] = points[p].snapshot();
}

template <int dim>
void Probes<dim>::restore(const CheckpointNotes &notes) {
  for (std::size_t p = 0; p < points.size(); ++p)
    points[p].restore(notes.numbers.at("probe." + space.model.probes[p].name));
}

template class Probes<2>;
template class Probes<3>;

} // namespace remanence::internal
