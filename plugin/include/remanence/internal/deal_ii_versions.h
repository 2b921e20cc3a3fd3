// What differs between versions and configurations of deal.II.
#pragma once

#include <deal.II/base/config.h>
#include <deal.II/base/mpi.h>
#include <deal.II/grid/tria.h>

#if DEAL_II_VERSION_GTE(9, 7, 0)
#include <deal.II/base/observer_pointer.h>
#else
#include <deal.II/base/smartpointer.h>
#endif

#if !defined(DEAL_II_WITH_MPI) && DEAL_II_VERSION_GTE(9, 7, 0)
namespace remanence {
using dealii::MPI_Comm, dealii::MPI_COMM_SELF; // these stand-ins were global
}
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
