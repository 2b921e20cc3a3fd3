#include "plugin/solver/space.h"

#include "material/core/names.h"
#include "plugin/collective.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <deal.II/dofs/dof_tools.h>

namespace remanence::internal {

template <int dim>
Space<dim>::Space(const Mesh &whole_mesh, const Model &model, MPI_Comm communicator)
    : model(model), communicator(communicator), mesh(whole_mesh, model, communicator),
      element(mesh.is_simplex, model), dof_handler(*mesh.triangulation) {
  dof_handler.distribute_dofs(element.fe());
  relevant_dofs = dealii::DoFTools::extract_locally_relevant_dofs(dof_handler);
  partitioner = std::make_shared<dealii::Utilities::MPI::Partitioner>(
      dof_handler.locally_owned_dofs(), relevant_dofs, communicator);

  std::vector<dealii::types::global_dof_index> indices(n_dofs_per_cell());
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    cells.push_back(cell);
    cell->get_dof_indices(indices);
    for (const auto global : indices)
      local_dofs.push_back(partitioner->global_to_local(global));
    const auto curved = mesh.bulges.find(cell->id().get_coarse_cell_id());
    element.append_nodes(cell, curved == mesh.bulges.end() ? std::vector<Bulge>() : curved->second,
                         all_nodes);
  }
  on_all_ranks(communicator, [&] { cache_geometry(whole_mesh.name); });
}

template <int dim>
void Space<dim>::cache_geometry(const std::string &mesh_name) {
  bases.reserve(cells.size() * n_points_per_cell() * n_dofs_per_cell());
  typename Element<dim>::Mapped mapped;
  for (std::size_t cell = 0; cell < cells.size(); ++cell)
    for (unsigned int q = 0; q < n_points_per_cell(); ++q) {
      Element<dim>::map(nodes(cell), element.shapes(q), mapped);
      if (!(determinant(mapped.jacobian) > 0))
        throw InputError(mesh_name + ": a cell folds over at " + describe(cell, mapped.position) +
                         "; refine there, or set Mesh.HighOrderOptimize = 1 in Gmsh");
      volumes.push_back(determinant(mapped.jacobian) * element.quadrature().weight(q) *
                        sweep(mapped.position));
      for (std::size_t i = 0; i < n_dofs_per_cell(); ++i)
        bases.push_back(basis(mapped, i));
    }
}

template <int dim>
typename Space<dim>::Field Space<dim>::basis(const typename Element<dim>::Mapped &mapped,
                                             const std::size_t i) const {
  const Field &gradient = mapped.gradients[i];
  if (model.geometry == Geometry::planar)
    return Field({gradient[1], -gradient[0]});
  const double r = mapped.position[0];
  // On the axis A / r tends to dA/dr.
  return Field(
      {-gradient[1], gradient[0] + (r > 1e-10 * mesh.extent ? mapped.values[i] / r : gradient[0])});
}

template <int dim>
double Space<dim>::sweep(const Point &point) const {
  return model.geometry == Geometry::planar ? model.depth : 2 * pi * point[0];
}

template <int dim>
std::string Space<dim>::describe(const std::size_t cell, const Point &point) const {
  return describe_position(to_position(point), dim) + " in " +
         quote(model.regions[cells[cell]->material_id()].name);
}

template class Space<2>;

} // namespace remanence::internal
