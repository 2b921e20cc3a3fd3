// A square matrix with a symmetric pattern, of which each rank owns one run of rows. Local numbers
// put those first, and then the ghosts: the other ranks' columns that they touch.
#pragma once

#include "solver/linear/exchange.h"
#include "solver/linear/sparse_rows.h"

namespace remanence::internal {

/// Which rank owns which rows.
class RowOwners {
public:
  /// Collective.
  RowOwners(MPI_Comm communicator, unsigned int n_owned);

  unsigned int first() const { return firsts[rank]; }
  unsigned int n_owned() const { return firsts[rank + 1] - first(); }
  unsigned int n_global() const { return firsts.back(); }
  bool owns(const unsigned int global) const { return global - first() < n_owned(); }
  std::size_t owner_of(const unsigned int global) const {
    return std::upper_bound(firsts.begin(), firsts.end(), global) - firsts.begin() - 1;
  }
  std::size_t n_ranks() const { return firsts.size() - 1; }

  MPI_Comm communicator;

private:
  int rank;
  std::vector<unsigned int> firsts;
};

/// A rank's local numbers.
class LocalNumbers {
public:
  /// `used` are global numbers, in any order and with repeats.
  LocalNumbers(RowOwners owners, std::vector<unsigned int> used);

  unsigned int size() const { return owners.n_owned() + ghosts.size(); }
  unsigned int local(unsigned int global) const;
  unsigned int global(const unsigned int local) const {
    return local < owners.n_owned() ? owners.first() + local : ghosts[local - owners.n_owned()];
  }
  /// Collective. It copies a vector's entries from their owners to the ghosts.
  Exchange to_ghosts() const;

  RowOwners owners;

private:
  std::vector<unsigned int> ghosts; ///< rising
};

class RowMatrix {
public:
  /// Collective. The rows have local columns, in any order, and values or none.
  RowMatrix(LocalNumbers numbers, const SparseRows &rows);

  unsigned int n_rows() const { return size; }
  MPI_Comm communicator() const { return numbers.owners.communicator; }

  /// The position in `values` of an entry that the pattern has.
  unsigned int slot(unsigned int row, unsigned int column) const;
  unsigned int n_entries() const { return columns.size(); }
  double diagonal(const unsigned int row) const { return values[row]; }

  /// Calls `visit(column, value)` for the entries off the diagonal.
  template <typename Visit>
  void for_each_neighbour(const unsigned int row, const Visit &visit) const {
    for (const unsigned int half : {row, size + row})
      for (unsigned int k = starts[half], end = starts[half + 1]; k < end; ++k)
        visit(columns[k], values[k]);
  }
  /// The same with the diagonal.
  template <typename Visit>
  void for_each(const unsigned int row, const Visit &visit) const {
    visit(row, values[row]);
    for_each_neighbour(row, visit);
  }

  /// The product of x with the part of a row that is left of the diagonal, or right of it. Each
  /// comes to the diagonal last, where a sweep has only just changed x.
  double left_times(const unsigned int row, const double *const x) const {
    return half_times(row, x);
  }
  double right_times(const unsigned int row, const double *const x) const {
    return half_times(size + row, x);
  }

  /// Collective. `x` has room for its ghosts, which this fills in.
  void multiply(double *x, double *product) const;

  LocalNumbers numbers;
  Exchange to_ghosts;
  /// The diagonal, all left halves of rows, and all right halves, since a sweep may need only one.
  /// A user may keep more behind them.
  std::vector<double> values;

private:
  double half_times(const unsigned int half, const double *const x) const {
    double sum = 0;
    for (unsigned int k = starts[half], end = starts[half + 1]; k < end; ++k)
      sum += values[k] * x[columns[k]];
    return sum;
  }

  unsigned int size;
  std::vector<unsigned int> starts, columns;
};

} // namespace remanence::internal
