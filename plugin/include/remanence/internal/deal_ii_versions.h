// What we know to differ between versions of deal.II. Only the branch for 9.4 has been compiled.
#pragma once

#include <deal.II/base/config.h>
#include <deal.II/grid/tria.h>

#if DEAL_II_VERSION_GTE(9, 7, 0)
#include <deal.II/base/observer_pointer.h>
#else
#include <deal.II/base/smartpointer.h>
#endif

namespace remanence::internal {

#if DEAL_II_VERSION_GTE(9, 7, 0)
template <typename Object>
using Observed = dealii::ObserverPointer<Object>;

template <int dim>
MPI_Comm communicator_of(const dealii::Triangulation<dim> &triangulation) {
  return triangulation.get_mpi_communicator();
}
#else
template <typename Object>
using Observed = dealii::SmartPointer<Object>;

template <int dim>
MPI_Comm communicator_of(const dealii::Triangulation<dim> &triangulation) {
  return triangulation.get_communicator();
}
#endif

} // namespace remanence::internal
