// Where a fine cell meets a coarse one, some of its nodes hang: each is a weighted sum of masters.
// All numbers are positions in a vector's local storage.
#pragma once

#include "solver/model.h"

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/la_parallel_vector.h>

namespace remanence::internal {

using DofVector = dealii::LinearAlgebra::distributed::Vector<double>;

class HangingNodes {
public:
  HangingNodes() = default;
  /// Those on this rank's cells.
  template <int dim>
  HangingNodes(const dealii::DoFHandler<dim> &dof_handler, const dealii::IndexSet &relevant_dofs,
               const dealii::Utilities::MPI::Partitioner &partitioner, Geometry geometry);

  bool hangs(unsigned int dof) const { return dof < is_hanging.size() && is_hanging[dof]; }

  /// Collective. Copies `x`, and fills in its ghost and hanging entries.
  void complete(const DofVector &x, DofVector &whole) const;
  /// Collective. Passes what was added at hanging and ghost entries on to masters and owners.
  void compress(DofVector &vector) const;

  /// The unknowns on which a cell's nodes depend.
  std::vector<unsigned int> masters(const unsigned int *dofs, std::size_t n_dofs) const;
  /// Turns a cell's matrix, row by row, into that of its masters.
  void condense(const unsigned int *dofs, std::size_t n_dofs, std::vector<double> &entries) const {
    if (!sums.empty() && std::any_of(dofs, dofs + n_dofs, [this](auto dof) { return hangs(dof); }))
      entries = condensed(dofs, n_dofs, entries);
  }

private:
  using Terms = std::vector<std::pair<unsigned int, double>>;

  Terms terms_of(unsigned int dof) const { return hangs(dof) ? sums.at(dof) : Terms{{dof, 1.0}}; }
  std::vector<double> condensed(const unsigned int *dofs, std::size_t n_dofs,
                                const std::vector<double> &entries) const;

  std::vector<bool> is_hanging;
  std::map<unsigned int, Terms> sums;
};

} // namespace remanence::internal
