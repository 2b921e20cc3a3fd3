#include "solver/linear/linear_system.h"

namespace remanence::internal {
namespace {

TangentMatrix::Layout layout_of(const Partitioner &partitioner, const Constraints &constraints,
                                const std::vector<unsigned int> &cell_dofs,
                                const std::size_t n_per_cell) {
  TangentMatrix::Layout layout{partitioner->get_mpi_communicator(),
                               {},
                               partitioner->locally_owned_size(),
                               constraints.is_constrained(),
                               {}};
  for (unsigned int dof = 0; dof < layout.is_fixed.size(); ++dof)
    layout.global_numbers.push_back(static_cast<int>(partitioner->local_to_global(dof)));
  for (std::size_t first = 0; first < cell_dofs.size(); first += n_per_cell)
    layout.cell_dofs.push_back(constraints.masters(&cell_dofs[first], n_per_cell));
  return layout;
}

} // namespace

LinearSystem::LinearSystem(const Partitioner &partitioner, const Constraints &constraints,
                           const std::vector<unsigned int> &cell_dofs, const std::size_t n_per_cell,
                           const LinearMethod method)
    : constraints(constraints), cell_dofs(cell_dofs), n_per_cell(n_per_cell),
      matrix(layout_of(partitioner, constraints, cell_dofs, n_per_cell)),
      solver(matrix.rows(), method) {}

void LinearSystem::forget_constant_part() {
  has_constant_part = false;
  matrix.forget_kept();
  solver.forget();
}

void LinearSystem::assemble(const std::function<void()> &add_constant_part,
                            const std::function<void()> &add_changing_part) {
  matrix.reset();
  if (!std::exchange(has_constant_part, true)) {
    add_constant_part();
    matrix.keep();
  }
  add_changing_part();
  matrix.finish();
  solver.invalidate();
}

} // namespace remanence::internal
