#include "solver/discretisation.h"

#include "parallel/collective.h"
#include "solver/mesh/read_mesh.h"
#include "solver/physics/boundary_labels.h"
#include "solver/physics/coil_checks.h"

namespace remanence::internal {
namespace {

template <int dim>
typename History<dim>::Laws laws_of(const Model &model) {
  typename History<dim>::Laws laws;
  for (unsigned int region = 0; region < model.regions.size(); ++region)
    laws[region] = model.regions[region].law;
  return laws;
}

/// Checks the model against the mesh as read.
template <int dim>
FaceLabels checked_labels(const Mesh &mesh, const Model &model, const Formulation<dim> &formulation,
                          MPI_Comm communicator) {
  FaceLabels labels;
  const auto is_on_axis = [&](const Position &vertex) {
    return formulation.is_on_axis(to_point<dim>(vertex));
  };
  on_holders(mesh, communicator, [&](MPI_Comm holders) {
    on_all_ranks(holders, [&] { formulation.check(mesh); });
    labels = label_faces(mesh, model, formulation.natural_condition(), is_on_axis, holders);
    check_coil_shapes(mesh, model, holders);
  });
  return labels;
}

} // namespace

template <int dim>
Discretisation<dim>::Discretisation(const Mesh &as_read, const Model &model, MPI_Comm communicator)
    : model(model), formulation(make_formulation<dim>(model, extent(as_read, communicator))),
      mesh(as_read, checked_labels(as_read, model, *formulation, communicator), model,
           communicator),
      edge_fields(find_edge_fields(as_read, model, communicator)),
      element(mesh.is_simplex, model.order, formulation->has_rational_basis()),
      dof_handler(*mesh.triangulation),
      history(*mesh.triangulation, element.quadrature(), laws_of<dim>(model)) {}

template <int dim>
std::unique_ptr<Space<dim>> Discretisation<dim>::make_space() {
  return std::make_unique<Space<dim>>(model, *formulation, mesh, edge_fields, element, dof_handler);
}

template struct Discretisation<2>;
template struct Discretisation<3>;

} // namespace remanence::internal
