#include "solver/refinement.h"

#include "parallel/collective.h"
#include "parallel/int_limit.h"

#include <deal.II/grid/grid_tools.h>

namespace remanence::internal {
namespace {

/// B and then H at each quadrature point, by active cell index, on ghost cells too.
template <int dim>
std::vector<PointField<dim>> fields_by_cell(const Space<dim> &space,
                                            const Materials<dim> &materials) {
  std::vector<PointField<dim>> fields(space.mesh.triangulation->n_active_cells());
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
      for (const auto &field : {materials.B(cell, q), materials.H(cell, q)})
        fields[space.cells[cell]->active_cell_index()].push_back(field);
  std::size_t n_ghosts = 0;
  for (const auto &cell : space.mesh.triangulation->active_cell_iterators())
    n_ghosts += cell->is_ghost() ? 1 : 0;
  require_fits_int(space.communicator,
                   n_ghosts * (2 * space.n_points_per_cell() * dim + 8) * sizeof(double),
                   "bytes of fields on the border of one rank");
  dealii::GridTools::exchange_cell_data_to_ghosts<PointField<dim>, dealii::Triangulation<dim>>(
      *space.mesh.triangulation,
      [&](const auto &cell) { return fields[cell->active_cell_index()]; },
      [&](const auto &cell, const PointField<dim> &sent) {
        fields[cell->active_cell_index()] = sent;
      });
  return fields;
}

/// The sum of |jump in B| |jump in H| over each cell's faces, by active cell index.
template <int dim>
std::vector<double> jumps_by_cell(const Space<dim> &space, const Materials<dim> &materials) {
  const std::vector<PointField<dim>> fields = fields_by_cell(space, materials);
  std::vector<double> jumps(fields.size());
  for (const auto &cell : space.mesh.triangulation->active_cell_iterators())
    for (const unsigned int f : cell->face_indices()) {
      if (cell->is_artificial() || cell->at_boundary(f))
        continue;
      // Each face is taken once: from the finer side, or else from the earlier one.
      const auto other = cell->neighbor(f);
      if (other->has_children() || other->is_artificial() ||
          other->material_id() != cell->material_id() ||
          (other->level() == cell->level() && other->index() < cell->index()))
        continue;
      std::array<dealii::Tensor<1, dim>, 2> jump;
      const auto add = [&](const auto &side, const double sign) {
        const std::vector<double> weights = space.element.fitting_weights(
            side->real_to_unit_cell_affine_approximation(cell->face(f)->center()));
        for (std::size_t i = 0; i < 2 * weights.size(); ++i)
          jump[i % 2] += sign * weights[i / 2] * fields[side->active_cell_index()][i];
      };
      add(cell, 1);
      add(other, -1);
      const double product = jump[0].norm() * jump[1].norm();
      jumps[cell->active_cell_index()] += product;
      jumps[other->active_cell_index()] +=
          other->level() < cell->level() ? product / (1U << (dim - 1U)) : product;
    }
  return jumps;
}

} // namespace

template <int dim>
bool flag_cells(const Space<dim> &space, const Materials<dim> &materials, const bool may_coarsen,
                double &largest_energy) {
  const Adaptivity &adaptivity = *space.model.adaptivity;
  const std::vector<double> jumps = jumps_by_cell(space, materials);
  std::vector<double> errors(space.cells.size());
  double energy = 0;
  for (std::size_t cell = 0; cell < errors.size(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q) {
      // With this factor the estimate is exact for a first-order element on a parabola.
      errors[cell] += space.volume(cell, q) * jumps[space.cells[cell]->active_cell_index()] / 24;
      energy += space.volume(cell, q) * materials.B(cell, q).norm() * materials.H(cell, q).norm();
    }
  energy = reduce(space.communicator, MPI_SUM, energy);
  largest_energy = std::max(largest_energy, energy);

  // While the field is weak, it is no reason to refine, nor to coarsen away what the iron holds.
  const auto n_cells = static_cast<double>(space.mesh.triangulation->n_global_active_cells());
  const double share = adaptivity.tolerance * adaptivity.tolerance / n_cells;
  const double growth_on_coarsening = 1U << (dim + 2 * space.model.order);
  const double too_small = share * energy / (4 * growth_on_coarsening);
  double too_large = share * largest_energy;

  const auto level = [&](std::size_t cell) -> unsigned int { return space.cells[cell]->level(); };
  const auto is_too_coarse = [&](std::size_t cell) {
    return too_large > 0 && errors[cell] > too_large && level(cell) < adaptivity.max_level;
  };
  const auto n_new_cells = [&] {
    double count = 0;
    for (std::size_t cell = 0; cell < errors.size(); ++cell)
      count += is_too_coarse(cell) ? (1U << dim) - 1 : 0;
    return reduce(space.communicator, MPI_SUM, count);
  };
  while (n_new_cells() > std::max(0.0, adaptivity.max_cells - n_cells))
    too_large *= 1.5;

  bool has_flagged = false;
  for (std::size_t cell = 0; cell < errors.size(); ++cell) {
    if (is_too_coarse(cell))
      space.cells[cell]->set_refine_flag();
    else if (may_coarsen && errors[cell] < too_small && level(cell) > adaptivity.min_level)
      space.cells[cell]->set_coarsen_flag();
    else
      continue;
    has_flagged = true;
  }
  return on_any_rank(space.communicator, has_flagged);
}

template bool flag_cells(const Space<2> &, const Materials<2> &, bool, double &);
template bool flag_cells(const Space<3> &, const Materials<3> &, bool, double &);

} // namespace remanence::internal
