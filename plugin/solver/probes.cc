#include "plugin/solver/probes.h"

#include "plugin/collective.h"

#include <remanence/diagnostics.h>

namespace remanence::internal {

template <int dim>
Probes<dim>::Probes(const Space<dim> &space) : space(space) {
  constexpr double nowhere = std::numeric_limits<double>::infinity();
  for (const Probe &probe : space.model.probes) {
    // Of the cells that share a point, the lowest-numbered wins on any number of ranks.
    double lowest = nowhere;
    Site site{points.size(), 0, {}};
    dealii::Point<dim> unit_point;
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      if (const auto found = space.element.locate(space.nodes(cell), to_point<dim>(probe.position)))
        if (const double number = space.cells[cell]->id().get_coarse_cell_id(); number < lowest) {
          lowest = number;
          site.cell = cell;
          unit_point = *found;
        }
    const double winner = reduce(space.communicator, MPI_MIN, lowest);
    if (winner == nowhere)
      throw InputError(probe.place + ": " + describe_position(probe.position, dim) +
                       " is outside the mesh; move it (bare numbers are metres, whatever "
                       "mesh.unit is; \"12 mm\" also works)");
    double region = 0;
    if (lowest == winner) {
      typename Element<dim>::Mapped mapped;
      Element<dim>::map(space.nodes(site.cell), space.element.shapes_at(unit_point), mapped);
      for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
        site.basis.push_back(space.basis(mapped, i));
      sites.push_back(site);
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
                                                                const double time_step) const {
  std::vector<double> fields(3 * points.size());
  for (const Site &site : sites)
    for (std::size_t i = 0; i < site.basis.size(); ++i)
      for (int j = 0; j < dim; ++j)
        fields[3 * site.probe + j] +=
            ghosted_potential.local_element(space.dofs(site.cell)[i]) * site.basis[i][j];
  reduce(space.communicator, MPI_SUM, fields);

  std::vector<MaterialPoint> result = points;
  double failed = 0;
  try {
    for (std::size_t p = 0; p < result.size(); ++p)
      result[p].apply_b({fields[3 * p], fields[3 * p + 1], fields[3 * p + 2]}, time_step);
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

template class Probes<2>;

} // namespace remanence::internal
