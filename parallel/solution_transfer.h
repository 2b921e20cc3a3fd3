// deal.II's transfer of vectors across a change of a distributed mesh, which moved in 9.7.
#pragma once

#include <deal.II/base/config.h>

#if DEAL_II_VERSION_GTE(9, 7, 0)
#include <deal.II/numerics/solution_transfer.h>
#else
#include <deal.II/distributed/solution_transfer.h>
#endif

namespace remanence::internal {

#if DEAL_II_VERSION_GTE(9, 7, 0)
using dealii::SolutionTransfer;
#else
using dealii::parallel::distributed::SolutionTransfer;
#endif

} // namespace remanence::internal
