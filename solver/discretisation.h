// The mesh of a model, and all that stays the same however it is refined.
#pragma once

#include "solver/formulation/space.h"

#include <remanence/history.h>

namespace remanence::internal {

template <int dim>
struct Discretisation {
  /// Collective; throws InputError on all ranks.
  Discretisation(const Mesh &as_read, const Model &model, MPI_Comm communicator);

  /// Collective. Numbers the unknowns on the mesh as it now is.
  std::unique_ptr<Space<dim>> make_space();

  const Model &model;
  std::unique_ptr<const Formulation<dim>> formulation;
  DistributedMesh<dim> mesh;
  EdgeFields edge_fields;
  Element<dim> element;
  dealii::DoFHandler<dim> dof_handler;
  History<dim> history;
};

} // namespace remanence::internal
