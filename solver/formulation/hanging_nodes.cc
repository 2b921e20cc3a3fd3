#include "solver/formulation/hanging_nodes.h"

#include "parallel/affine_constraints.h"

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_tools.h>

namespace remanence::internal {
namespace {

template <int dim>
void reweigh_midpoints(const Space<dim> &space, Constraints &constraints) {
  const auto local = [&](const auto &edge, unsigned int end) {
    const auto index = edge->vertex_dof_index(end, 0);
    return index < space.relevant_dofs.size() && space.relevant_dofs.is_element(index)
               ? space.partitioner->global_to_local(index)
               : dealii::numbers::invalid_unsigned_int;
  };
  for (const auto &cell : space.dof_handler.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (!cell->is_artificial() && face->has_children())
        if (const auto weight = space.formulation.midpoint_weight(face->vertex(0), face->vertex(1)))
          if (const unsigned int middle = local(face->child(0), 1); constraints.is_tied(middle))
            constraints.tie(middle, {{local(face, 0), 1 - *weight}, {local(face, 1), *weight}});
}

} // namespace

template <int dim>
void tie_hanging_nodes(const Space<dim> &space, Constraints &constraints) {
  if (!space.mesh.is_forest)
    return;
  auto hanging =
      make_affine_constraints(space.dof_handler.locally_owned_dofs(), space.relevant_dofs);
  dealii::DoFTools::make_hanging_node_constraints(space.dof_handler, hanging);
  hanging.close();
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i) {
      const unsigned int dof = space.dofs(cell)[i];
      const auto index = space.partitioner->local_to_global(dof);
      if (!hanging.is_constrained(index) || constraints.is_tied(dof))
        continue;
      Constraints::Sum sum;
      for (const auto &[master, weight] : *hanging.get_constraint_entries(index))
        sum.emplace_back(space.partitioner->global_to_local(master), weight);
      constraints.tie(dof, sum);
    }
  if (space.model.order == 1)
    reweigh_midpoints(space, constraints);
}

template void tie_hanging_nodes(const Space<2> &, Constraints &);
template void tie_hanging_nodes(const Space<3> &, Constraints &);

} // namespace remanence::internal
