// Where a cell comes from, in terms that are the same on any number of ranks.
#pragma once

#include <deal.II/distributed/fully_distributed_tria.h>

#include <cstdint>

namespace remanence::internal {

/// Coarse cells count in the order in which they were made, which p4est's ids do not.
template <typename Cell>
std::uint64_t number_of_coarse_cell(const Cell &cell) {
  using FullyDistributed =
      dealii::parallel::fullydistributed::Triangulation<Cell::AccessorType::dimension>;
  return dynamic_cast<const FullyDistributed *>(&cell->get_triangulation()) != nullptr
             ? cell->id().get_coarse_cell_id()
             : static_cast<std::uint64_t>(cell->index());
}

/// Follows a cell's descent: `root(coarse cell, its number)` starts a value, and `child(value,
/// which child)` carries it down one level.
template <typename Cell, typename Root, typename Child>
auto descend_to(const Cell &cell, const Root &root, const Child &child) {
  if (cell->level() == 0)
    return root(cell, number_of_coarse_cell(cell));
  unsigned int which = 0;
  while (cell->parent()->child(which) != cell)
    ++which;
  return child(descend_to(cell->parent(), root, child), which);
}

} // namespace remanence::internal
