// Entries of the potential that are no unknowns. One is fixed, and keeps the value that the first
// guess of a step gives it; or it is tied, and is a weighted sum of other entries, its masters.
#pragma once

#include "solver/linear/dof_vector.h"
#include "solver/linear/ties.h"

namespace remanence::internal {

class Constraints {
public:
  using Sum = WeightedSum;

  explicit Constraints(Partitioner partitioner);

  /// It is enough that one rank fixes an entry.
  void fix(unsigned int dof) { constrained[dof] = true; }
  /// Every rank whose cells use the entry must tie it. Masters may be tied or fixed in their turn.
  void tie(unsigned int dof, Sum masters);
  /// Collective. After the last `fix` and `tie`, and before anything below but `is_tied`.
  void close();

  /// Gives all tied entries new sums, the same on every rank.
  void retie(Ties ties);
  /// What that has altered since this was last asked.
  enum class Change { none, weights, masters };
  Change take_change() { return std::exchange(change, Change::none); }

  bool is_tied(unsigned int dof) const { return dof < tied.size() && tied[dof]; }
  /// By dof, ghosts too: whether it is fixed or tied.
  const std::vector<bool> &is_constrained() const { return constrained; }

  /// Collective. Copies `x`, and fills in its ghost and tied entries.
  void complete(const DofVector &x, DofVector &whole) const;
  /// Collective. Passes what was added at tied and ghost entries on to masters and owners.
  void compress(DofVector &vector) const;
  /// Zeroes this rank's constrained rows, and returns the sum of their squares.
  double clear_rows(DofVector &vector) const;

  /// The entries on which a cell's nodes depend.
  std::vector<unsigned int> masters(const unsigned int *dofs, std::size_t n_dofs) const;
  /// Turns a cell's matrix, row by row, into that of its masters.
  void condense(const unsigned int *dofs, std::size_t n_dofs, std::vector<double> &entries) const {
    if (!sums.empty() && std::any_of(dofs, dofs + n_dofs, [this](auto dof) { return tied[dof]; }))
      entries = condensed(dofs, n_dofs, entries);
  }

private:
  Sum sum_for(unsigned int dof) const { return tied[dof] ? sums.at(dof) : Sum{{dof, 1.0}}; }
  /// In terms of entries that are not tied.
  Sum resolved(const Sum &sum, std::size_t depth) const;
  std::vector<double> condensed(const unsigned int *dofs, std::size_t n_dofs,
                                const std::vector<double> &entries) const;

  Partitioner partitioner;
  std::vector<bool> constrained, tied;
  Ties sums;
  Change change = Change::none;
};

} // namespace remanence::internal
