#include "solver/linear/constraints.h"

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/lac/affine_constraints.h>

namespace remanence::internal {

template <int dim>
HangingNodes::HangingNodes(const dealii::DoFHandler<dim> &dof_handler,
                           const dealii::IndexSet &relevant_dofs,
                           const dealii::Utilities::MPI::Partitioner &partitioner,
                           const Geometry geometry)
    : is_hanging(relevant_dofs.n_elements()) {
  dealii::AffineConstraints<double> constraints(relevant_dofs);
  dealii::DoFTools::make_hanging_node_constraints(dof_handler, constraints);
  constraints.close();
  std::vector<dealii::types::global_dof_index> indices(dof_handler.get_fe().n_dofs_per_cell());
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    cell->get_dof_indices(indices);
    for (const auto index : indices) {
      const unsigned int dof = partitioner.global_to_local(index);
      if (!constraints.is_constrained(index) || is_hanging[dof])
        continue;
      is_hanging[dof] = true;
      for (const auto &[master, weight] : *constraints.get_constraint_entries(index))
        sums[dof].emplace_back(partitioner.global_to_local(master), weight);
    }
  }

  // Round an axis a first-order edge is linear in r^2, or a uniform field would not be exact.
  if (geometry != Geometry::axisymmetric || dof_handler.get_fe().degree > 1)
    return;
  for (const auto &cell : dof_handler.active_cell_iterators())
    for (const auto &face : cell->face_iterators()) {
      if (cell->is_artificial() || !face->has_children())
        continue;
      const auto local = [&](const auto &edge, unsigned int end) {
        const auto index = edge->vertex_dof_index(end, 0);
        return index < relevant_dofs.size() && relevant_dofs.is_element(index)
                   ? partitioner.global_to_local(index)
                   : dealii::numbers::invalid_unsigned_int;
      };
      const double a = face->vertex(0)[0], b = face->vertex(1)[0];
      const double share = a + b > 0 ? (3 * a + b) / (4 * (a + b)) : 0.5;
      if (const unsigned int middle = local(face->child(0), 1); hangs(middle))
        sums[middle] = {{local(face, 0), 1 - share}, {local(face, 1), share}};
    }
}

void HangingNodes::complete(const DofVector &x, DofVector &whole) const {
  whole.copy_locally_owned_data_from(x);
  whole.update_ghost_values();
  for (const auto &[dof, terms] : sums) {
    whole.local_element(dof) = 0;
    for (const auto &[master, weight] : terms)
      whole.local_element(dof) += weight * whole.local_element(master);
  }
}

void HangingNodes::compress(DofVector &vector) const {
  for (const auto &[dof, terms] : sums) {
    const double amount = std::exchange(vector.local_element(dof), 0.0);
    for (const auto &[master, weight] : terms)
      vector.local_element(master) += weight * amount;
  }
  vector.compress(dealii::VectorOperation::add);
}

std::vector<unsigned int> HangingNodes::masters(const unsigned int *const dofs,
                                                const std::size_t n_dofs) const {
  if (sums.empty())
    return {dofs, dofs + n_dofs};
  std::vector<unsigned int> result;
  for (std::size_t i = 0; i < n_dofs; ++i)
    for (const auto &term : terms_of(dofs[i]))
      if (std::count(result.begin(), result.end(), term.first) == 0)
        result.push_back(term.first);
  return result;
}

std::vector<double> HangingNodes::condensed(const unsigned int *const dofs,
                                            const std::size_t n_dofs,
                                            const std::vector<double> &entries) const {
  const std::vector<unsigned int> own = masters(dofs, n_dofs);
  std::vector<Terms> terms;
  for (std::size_t i = 0; i < n_dofs; ++i)
    for (auto &term : terms.emplace_back(terms_of(dofs[i])))
      term.first = std::find(own.begin(), own.end(), term.first) - own.begin();
  std::vector<double> result(own.size() * own.size());
  for (std::size_t i = 0; i < n_dofs; ++i)
    for (const auto &[row, row_weight] : terms[i])
      for (std::size_t j = 0; j < n_dofs; ++j)
        for (const auto &[column, column_weight] : terms[j])
          result[row * own.size() + column] += row_weight * column_weight * entries[i * n_dofs + j];
  return result;
}

template HangingNodes::HangingNodes(const dealii::DoFHandler<2> &, const dealii::IndexSet &,
                                    const dealii::Utilities::MPI::Partitioner &, Geometry);
template HangingNodes::HangingNodes(const dealii::DoFHandler<3> &, const dealii::IndexSet &,
                                    const dealii::Utilities::MPI::Partitioner &, Geometry);

} // namespace remanence::internal
