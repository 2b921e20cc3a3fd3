#include "plugin/solver/probes.h"

#include "plugin/collective.h"

#include <remanence/diagnostics.h>

#include <numeric>

namespace remanence::internal {

template <int dim>
Probes<dim>::Probes(const Space<dim> &space, const std::vector<PointField<dim>> &coil_fields)
    : space(space) {
  for (const Probe &probe : space.model.probes) {
    double region = 0;
    for (const auto &location : space.locate({probe.position}, probe.place)) {
      Site &site = sites.emplace_back(Site{points.size(), location.cell, {}, {}});
      site.basis = space.basis_at(site.cell, location.unit_point);
      const std::vector<double> weights = space.element.fitting_weights(location.unit_point);
      for (const PointField<dim> &field : coil_fields)
        site.coil_fields.push_back(std::inner_product(weights.begin(), weights.end(),
                                                      &field[site.cell * weights.size()],
                                                      dealii::Tensor<1, dim>()));
      region = space.cells[site.cell]->material_id();
    }
    region = reduce(space.communicator, MPI_SUM, region);
    const Region &host = space.model.regions[static_cast<std::size_t>(region)];
    points.emplace_back(host.law, dim).apply_h(host.magnetising_field);
    points.back().apply_h({});
  }
}

template <int dim>
std::optional<std::vector<MaterialPoint>> Probes<dim>::advanced(const DofVector &ghosted_potential,
                                                                const std::vector<double> &currents,
                                                                const double time_step) const {
  std::vector<double> fields(3 * points.size());
  for (const Site &site : sites) {
    dealii::Tensor<1, dim> field;
    for (std::size_t i = 0; i < site.basis.size(); ++i)
      field += ghosted_potential.local_element(space.dofs(site.cell)[i]) * site.basis[i];
    for (std::size_t coil = 0; coil < site.coil_fields.size(); ++coil)
      field += currents[coil] * site.coil_fields[coil];
    std::copy(field.begin_raw(), field.end_raw(), &fields[3 * site.probe]);
  }
  reduce(space.communicator, MPI_SUM, fields);

  std::vector<MaterialPoint> result = points;
  double failed = 0;
  try {
    for (std::size_t p = 0; p < result.size(); ++p)
      (result[p].*(dim == 2 ? &MaterialPoint::apply_b : &MaterialPoint::apply_h))(
          {fields[3 * p], fields[3 * p + 1], fields[3 * p + 2]}, time_step);
  } catch (const ConvergenceError &) {
    failed = 1;
  }
  if (reduce(space.communicator, MPI_MAX, failed) > 0)
    return std::nullopt;
  return result;
}

template <int dim>
std::vector<ProbeReading> Probes<dim>::readings() const {
  std::vector<ProbeReading> result;
  result.reserve(points.size());
  for (const MaterialPoint &point : points)
    result.push_back({point.B(), point.H()});
  return result;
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
