#include "solver/linear/constraints.h"

namespace remanence::internal {

Constraints::Constraints(Partitioner layout)
    : partitioner(std::move(layout)),
      constrained(partitioner->locally_owned_size() + partitioner->n_ghost_indices()),
      tied(constrained) {}

void Constraints::tie(const unsigned int dof, Sum masters) {
  constrained[dof] = tied[dof] = true;
  sums[dof] = std::move(masters);
}

Constraints::Sum Constraints::resolved(const Sum &sum, const std::size_t depth) const {
  if (depth > sums.size())
    throw std::logic_error("the constraints tie an entry to itself");
  Sum result;
  for (const auto &[master, weight] : sum)
    for (const auto &[next, share] :
         tied[master] ? resolved(sums.at(master), depth + 1) : sum_for(master))
      result.emplace_back(next, weight * share);
  return result;
}

void Constraints::close() {
  for (auto &entry : sums)
    entry.second = resolved(entry.second, 0);
  DofVector marks(partitioner);
  for (unsigned int dof = 0; dof < constrained.size(); ++dof)
    marks.local_element(dof) = constrained[dof] ? 1 : 0;
  marks.compress(dealii::VectorOperation::add);
  marks.update_ghost_values();
  for (unsigned int dof = 0; dof < constrained.size(); ++dof)
    constrained[dof] = marks.local_element(dof) > 0;
}

void Constraints::retie(Ties ties) {
  const Ties before = std::exchange(sums, std::move(ties));
  change = std::max(change, Change::weights);
  for (auto &[dof, sum] : sums) {
    sum = resolved(sum, 0);
    if (!std::equal(sum.begin(), sum.end(), before.at(dof).begin(), before.at(dof).end(),
                    [](const auto &a, const auto &b) { return a.first == b.first; }))
      change = Change::masters;
  }
}

void Constraints::complete(const DofVector &x, DofVector &whole) const {
  whole.copy_locally_owned_data_from(x);
  whole.update_ghost_values();
  for (const auto &[dof, sum] : sums) {
    whole.local_element(dof) = 0;
    for (const auto &[master, weight] : sum)
      whole.local_element(dof) += weight * whole.local_element(master);
  }
}

void Constraints::compress(DofVector &vector) const {
  for (const auto &[dof, sum] : sums) {
    const double amount = std::exchange(vector.local_element(dof), 0.0);
    for (const auto &[master, weight] : sum)
      vector.local_element(master) += weight * amount;
  }
  vector.compress(dealii::VectorOperation::add);
}

double Constraints::clear_rows(DofVector &vector) const {
  double squares = 0;
  for (unsigned int dof = 0; dof < vector.locally_owned_size(); ++dof)
    if (constrained[dof])
      squares += std::pow(std::exchange(vector.local_element(dof), 0.0), 2);
  return squares;
}

std::vector<unsigned int> Constraints::masters(const unsigned int *const dofs,
                                               const std::size_t n_dofs) const {
  if (sums.empty())
    return {dofs, dofs + n_dofs};
  std::vector<unsigned int> result;
  for (std::size_t i = 0; i < n_dofs; ++i)
    for (const auto &term : sum_for(dofs[i]))
      if (std::count(result.begin(), result.end(), term.first) == 0)
        result.push_back(term.first);
  return result;
}

std::vector<double> Constraints::condensed(const unsigned int *const dofs, const std::size_t n_dofs,
                                           const std::vector<double> &entries) const {
  const std::vector<unsigned int> own = masters(dofs, n_dofs);
  std::vector<Sum> terms;
  for (std::size_t i = 0; i < n_dofs; ++i)
    for (auto &term : terms.emplace_back(sum_for(dofs[i])))
      term.first = std::find(own.begin(), own.end(), term.first) - own.begin();
  std::vector<double> result(own.size() * own.size());
  for (std::size_t i = 0; i < n_dofs; ++i)
    for (const auto &[row, row_weight] : terms[i])
      for (std::size_t j = 0; j < n_dofs; ++j)
        for (const auto &[column, column_weight] : terms[j])
          result[row * own.size() + column] += row_weight * column_weight * entries[i * n_dofs + j];
  return result;
}

} // namespace remanence::internal
