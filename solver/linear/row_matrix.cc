#include "solver/linear/row_matrix.h"

#include "solver/mesh/parts/parcels.h"

namespace remanence::internal {

RowOwners::RowOwners(MPI_Comm communicator, const unsigned int n_owned)
    : communicator(communicator), rank(rank_of(communicator)),
      firsts(n_ranks_of(communicator) + 1) {
  firsts[rank + 1] = n_owned;
  if (n_ranks() > 1)
    MPI_Allgather(&n_owned, 1, MPI_UNSIGNED, &firsts[1], 1, MPI_UNSIGNED, communicator);
  std::partial_sum(firsts.begin(), firsts.end(), firsts.begin());
}

LocalNumbers::LocalNumbers(RowOwners row_owners, std::vector<unsigned int> used)
    : owners(std::move(row_owners)) {
  const auto end = std::remove_if(used.begin(), used.end(),
                                  [this](unsigned int global) { return owners.owns(global); });
  std::sort(used.begin(), end);
  ghosts.assign(used.begin(), std::unique(used.begin(), end));
}

unsigned int LocalNumbers::local(const unsigned int global) const {
  if (owners.owns(global))
    return global - owners.first();
  return owners.n_owned() +
         (std::lower_bound(ghosts.begin(), ghosts.end(), global) - ghosts.begin());
}

Exchange LocalNumbers::to_ghosts() const {
  Parcels<unsigned int> wanted(owners.n_ranks()), received(owners.n_ranks());
  for (unsigned int ghost = owners.n_owned(); ghost < size(); ++ghost) {
    const std::size_t owner = owners.owner_of(global(ghost));
    wanted[owner].push_back(global(ghost));
    received[owner].push_back(ghost);
  }
  Parcels<unsigned int> sent = deliver(owners.communicator, std::move(wanted));
  for (std::vector<unsigned int> &rows : sent)
    for (unsigned int &row : rows)
      row = local(row);
  return {owners.communicator, std::move(sent), std::move(received)};
}

RowMatrix::RowMatrix(LocalNumbers local_numbers, const SparseRows &rows)
    : numbers(std::move(local_numbers)), to_ghosts(numbers.to_ghosts()), size(rows.size()),
      starts(2 * size + 1) {
  // By way of the columns, which sorts each half towards the diagonal.
  const SparseRows by_column = rows.transposed(size, numbers.size());
  starts[0] = size;
  for (unsigned int row = 0; row < size; ++row)
    for (unsigned int k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
      if (rows.columns[k] != row)
        ++starts[1 + row + (rows.columns[k] < row ? 0 : size)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  columns.resize(starts.back());
  values.resize(starts.back());
  std::vector<unsigned int> next(starts.begin(), starts.end() - 1);
  std::copy(starts.begin() + size + 1, starts.end(), next.begin() + size);
  for (unsigned int column = 0; column < by_column.size(); ++column)
    for (unsigned int k = by_column.starts[column]; k < by_column.starts[column + 1]; ++k) {
      const unsigned int row = by_column.columns[k];
      const unsigned int place = column == row  ? row
                                 : column < row ? next[row]++
                                                : --next[size + row];
      columns[place] = column;
      values[place] = rows.values.empty() ? 0 : by_column.values[k];
    }
}

unsigned int RowMatrix::slot(const unsigned int row, const unsigned int column) const {
  if (column == row)
    return row;
  const auto half = starts.begin() + row + (column < row ? 0 : size);
  const auto first = columns.begin() + half[0], last = columns.begin() + half[1];
  return (column < row ? std::lower_bound(first, last, column)
                       : std::lower_bound(first, last, column, std::greater())) -
         columns.begin();
}

void RowMatrix::multiply(double *const x, double *const product) const {
  to_ghosts.copy(x);
  for (unsigned int row = 0; row < size; ++row)
    product[row] = diagonal(row) * x[row] + left_times(row, x) + right_times(row, x);
}

} // namespace remanence::internal
