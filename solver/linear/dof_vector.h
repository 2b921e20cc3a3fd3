#pragma once

#include <deal.II/lac/la_parallel_vector.h>

#include <functional>

namespace remanence::internal {

/// Elsewhere a "dof" is a position in its local storage, where owned entries come before ghosts.
using DofVector = dealii::LinearAlgebra::distributed::Vector<double>;
using Partitioner = std::shared_ptr<const dealii::Utilities::MPI::Partitioner>;

/// Collective. Solves with a tangent; false if that fails.
using Solve = std::function<bool(const DofVector &right_hand_side, DofVector &solution)>;

} // namespace remanence::internal
