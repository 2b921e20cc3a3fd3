// A multifrontal LU that keeps its plan. A tangent is positive definite, or nearly so, and needs no
// pivoting, so a new factorisation is dense arithmetic alone.

#include "parallel/gather.h"
#include "solver/linear/fronts.h"
#include "solver/linear/preconditioners.h"
#include "solver/linear/row_matrix.h"
#include "solver/linear/tiles.h"

namespace remanence::internal {
namespace {

class FrontalLU final : public Preconditioner {
public:
  explicit FrontalLU(const RowMatrix &matrix);

  bool rebuild() override;
  void apply(const double *b, double *x) override;
  bool is_exact() const override { return true; }
  double rebuilding_cost() const override { return 5; }
  std::string name() const override { return "Multifrontal LU"; }

private:
  /// What a front leaves to its parent, in the stack.
  struct Remainder {
    const Front *front;
    std::size_t start;
  };

  static std::size_t n_factors(const Front &front) {
    return front.n_pivots / tile_size * (front.unknowns.size() / tile_size);
  }
  /// Collective. The arrays of all ranks, in `room` if they have to be joined.
  const double *gathered(const double *own, std::size_t size, std::vector<double> &room) const;
  /// Returns where the front's own remainder is to go.
  std::size_t assemble(const Front &front, const double *values, std::size_t top);

  const RowMatrix &matrix;
  std::vector<Front> fronts;           ///< with sources in the gathered values
  std::vector<unsigned int> diagonals; ///< there too
  std::vector<Tile> lower, upper;      ///< front by front
  std::vector<double> dense, scales, stack, whole;
  std::vector<Remainder> remainders;
};

FrontalLU::FrontalLU(const RowMatrix &matrix) : matrix(matrix) {
  std::vector<double> rows(matrix.n_entries()), columns = rows;
  for (unsigned int row = 0; row < matrix.n_rows(); ++row)
    matrix.for_each(row, [&](const unsigned int column, const double &value) {
      const std::size_t slot = &value - matrix.values.data();
      rows[slot] = matrix.numbers.global(row);
      columns[slot] = matrix.numbers.global(column);
    });
  rows = gather_on_all(matrix.communicator(), rows);
  columns = gather_on_all(matrix.communicator(), columns);
  // A matrix with a one for each entry, in the column of its row, lists each row's when transposed.
  SparseRows by_entry{std::vector<unsigned int>(rows.size() + 1), {rows.begin(), rows.end()}, {}};
  std::iota(by_entry.starts.begin(), by_entry.starts.end(), 0);
  SparseRows pattern = by_entry.transposed(by_entry.size(), matrix.numbers.owners.n_global());
  const std::vector<unsigned int> sources = pattern.columns;
  for (unsigned int &column : pattern.columns)
    column = static_cast<unsigned int>(columns[column]);
  for (unsigned int row = 0; row < pattern.size(); ++row)
    diagonals.push_back(sources[pattern.starts[row]]);

  fronts = plan_fronts(pattern);
  std::size_t n_all = 0, widest = 0;
  for (Front &front : fronts) {
    for (Front::Entry &entry : front.entries)
      entry.source = sources[entry.source];
    n_all += n_factors(front);
    widest = std::max(widest, front.unknowns.size());
  }
  lower.resize(n_all);
  upper.resize(n_all);
  dense.resize(widest * widest);
  scales.resize(widest);
}

const double *FrontalLU::gathered(const double *const own, const std::size_t size,
                                  std::vector<double> &room) const {
  if (matrix.numbers.owners.n_ranks() == 1)
    return own;
  room = gather_on_all(matrix.communicator(), {own, own + size});
  return room.data();
}

std::size_t FrontalLU::assemble(const Front &front, const double *const values, std::size_t top) {
  const std::size_t size = front.unknowns.size();
  std::fill_n(dense.begin(), size * size, 0.0);
  for (const auto [source, place] : front.entries)
    dense[place] = values[source];
  for (std::size_t p = 0; p < front.n_pivots; ++p)
    if (const unsigned int unknown = front.unknowns[p]; unknown < diagonals.size())
      scales[p] = values[diagonals[unknown]];
    else
      scales[p] = dense[p * size + p] = 1;
  for (unsigned int i = 0; i < front.n_children; ++i, remainders.pop_back()) {
    const Front &child = *remainders.back().front;
    top = remainders.back().start;
    const double *from = stack.data() + top;
    for (const unsigned int j : child.places_in_parent) {
      double *const column = &dense[j * size];
      for (std::size_t k = 0; k < child.places_in_parent.size(); ++k)
        column[child.places_in_parent[k]] += from[k];
      from += child.unknowns.size() - child.n_pivots;
    }
  }
  return top;
}

bool FrontalLU::rebuild() {
  const double *const values = gathered(matrix.values.data(), matrix.n_entries(), whole);
  remainders.clear();
  std::size_t start = 0, top = 0;
  for (const Front &front : fronts) {
    const std::size_t size = front.unknowns.size(), n_left = size - front.n_pivots;
    remainders.push_back({&front, assemble(front, values, top)});
    top = remainders.back().start + n_left * n_left;
    stack.resize(std::max(stack.size(), top));
    if (!factorise({size, front.n_pivots, &lower[start], &upper[start]}, dense.data(),
                   scales.data(), stack.data() + remainders.back().start))
      return false;
    start += n_factors(front);
  }
  return true;
}

void FrontalLU::apply(const double *const b, double *const x) {
  std::vector<double> room;
  const double *const all = gathered(b, matrix.n_rows(), room);
  whole.assign(all, all + diagonals.size());
  whole.push_back(0); // for the stand-ins
  const auto substitute = [&](const auto &pass, const Front &front, const std::size_t start,
                              const std::size_t n_changed) {
    for (std::size_t i = 0; i < front.unknowns.size(); ++i)
      dense[i] = whole[front.unknowns[i]];
    pass({front.unknowns.size(), front.n_pivots, &lower[start], &upper[start]}, dense.data());
    for (std::size_t i = 0; i < n_changed; ++i)
      whole[front.unknowns[i]] = dense[i];
  };
  std::size_t start = 0;
  for (const Front &front : fronts) {
    substitute(solve_lower, front, start, front.unknowns.size());
    start += n_factors(front);
  }
  for (auto front = fronts.rbegin(); front != fronts.rend(); ++front)
    substitute(solve_upper, *front, start -= n_factors(*front), front->n_pivots);
  std::copy_n(whole.begin() + matrix.numbers.owners.first(), matrix.n_rows(), x);
}

} // namespace

bool is_small(const RowMatrix &matrix) {
  // The fill of the factors grows with the entries in a usual row. The few long ones of a sliding
  // circle hardly add to it.
  constexpr unsigned int long_row = 12;
  double n_long = 0;
  for (unsigned int row = 0; row < matrix.n_rows(); ++row) {
    unsigned int length = 0;
    matrix.for_each(row, [&](unsigned int /*column*/, double /*value*/) { ++length; });
    n_long += length >= long_row ? 1 : 0;
  }
  const double n_rows = matrix.numbers.owners.n_global();
  return n_rows <= (reduce(matrix.communicator(), MPI_SUM, n_long) < n_rows / 2 ? 20'000 : 3'000);
}

std::unique_ptr<Preconditioner> make_frontal_lu(const RowMatrix &matrix) {
  return std::make_unique<FrontalLU>(matrix);
}

} // namespace remanence::internal
