// The sparse tangent with its constraints, and its solver.
#pragma once

#include "solver/linear/constraints.h"
#include "solver/linear/linear_solver.h"
#include "solver/linear/tangent_matrix.h"

namespace remanence::internal {

class LinearSystem {
public:
  /// Collective. `cell_dofs` lists `n_per_cell` entries for each cell. It and the closed
  /// `constraints` must outlive this.
  LinearSystem(const Partitioner &partitioner, const Constraints &constraints,
               const std::vector<unsigned int> &cell_dofs, std::size_t n_per_cell,
               LinearMethod method);

  /// Takes a cell's matrix, row by row, and uses it up.
  void add(const std::size_t cell, std::vector<double> &entries) {
    constraints.condense(&cell_dofs[cell * n_per_cell], n_per_cell, entries);
    matrix.add(cell, entries);
  }

  /// For a share of the constant part that no cell holds. It must leave constrained rows alone.
  void add_dense_part(LinearSolver::DensePart part) { solver.add_dense_part(std::move(part)); }

  /// Collective. The two functions `add` to it; the first is called only the first time.
  void assemble(const std::function<void()> &add_constant_part,
                const std::function<void()> &add_changing_part);

  /// For when the weights of the constraints have changed.
  void forget_constant_part();

  /// Collective. Constrained rows of `r` must be zero.
  bool solve(const DofVector &r, const double tolerance, DofVector &d) {
    return solver.solve(r.begin(), tolerance, d.begin());
  }
  std::string solver_name() const { return solver.name(); }

private:
  const Constraints &constraints;
  const std::vector<unsigned int> &cell_dofs;
  std::size_t n_per_cell;
  TangentMatrix matrix;
  LinearSolver solver;
  bool has_constant_part = false;
};

} // namespace remanence::internal
