// Compressed rows on one rank, and the means to build them.
#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace remanence::internal {

struct SparseRows {
  std::vector<unsigned int> starts = {0}, columns;
  std::vector<double> values; ///< none if only the pattern matters

  unsigned int size() const { return starts.size() - 1; }
  void end_row() { starts.push_back(columns.size()); }

  /// Calls `visit(column, value)`.
  template <typename Visit>
  void for_each(const unsigned int row, const Visit &visit) const {
    for (unsigned int k = starts[row], end = starts[row + 1]; k < end; ++k)
      visit(columns[k], values[k]);
  }

  /// Of the first `n_rows`.
  SparseRows transposed(const unsigned int n_rows, const unsigned int n_columns) const {
    SparseRows result{std::vector<unsigned int>(n_columns + 1),
                      std::vector<unsigned int>(starts[n_rows]),
                      std::vector<double>(values.empty() ? 0 : starts[n_rows])};
    for (unsigned int k = 0; k < starts[n_rows]; ++k)
      ++result.starts[columns[k]];
    std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
    for (unsigned int row = n_rows; row-- > 0;)
      for (unsigned int k = starts[row]; k < starts[row + 1]; ++k) {
        const unsigned int place = --result.starts[columns[k]];
        result.columns[place] = row;
        if (!values.empty())
          result.values[place] = values[k];
      }
    return result;
  }
};

/// Adds up one row from terms that come in any order.
class RowSum {
public:
  explicit RowSum(const std::size_t n_columns)
      : sums(n_columns), last_rows(n_columns), columns(n_columns + 1) {}

  /// It has no branch, since none could be predicted.
  void add(const unsigned int column, const double value) {
    columns[size] = column;
    size += last_rows[column] != row ? 1 : 0;
    last_rows[column] = row;
    sums[column] += value;
  }

  /// Calls `take(column, value)` in the order of the columns' first terms, and starts the next row.
  template <typename Take>
  void drain(const Take &take) {
    for (std::size_t k = 0; k < size; ++k)
      take(columns[k], std::exchange(sums[columns[k]], 0.0));
    size = 0;
    ++row;
  }

  void move_to(SparseRows &rows) {
    drain([&](const unsigned int column, const double value) {
      rows.columns.push_back(column);
      rows.values.push_back(value);
    });
    rows.end_row();
  }

private:
  std::vector<double> sums;
  std::vector<unsigned int> last_rows; ///< in which each column has had a term
  std::vector<unsigned int> columns;
  std::size_t size = 0;
  unsigned int row = 1;
};

} // namespace remanence::internal
