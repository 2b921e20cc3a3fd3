// Smoothed aggregation: the next coarser level of an algebraic multigrid.
//
// Strongly coupled unknowns of one rank form aggregates. The prolongator P is 1 on each, and then
// takes one damped Jacobi step within the rank, and the coarse matrix is P^T A P.
#pragma once

#include "solver/linear/row_matrix.h"

#include <array>

namespace remanence::internal {

/// A row of P. More weights would widen the coarse matrix for little gain, and with a fixed number
/// no loop ends at a place that the processor cannot foresee. Some may be zero.
struct Interpolation {
  static constexpr std::size_t width = 4;
  std::array<unsigned int, width> columns{};
  std::array<double, width> weights{};
};

struct Coarsening {
  std::vector<Interpolation> prolongator; ///< from this rank's coarse rows to its fine ones
  RowMatrix matrix;
};

/// Collective.
Coarsening coarsen(const RowMatrix &fine);

} // namespace remanence::internal
