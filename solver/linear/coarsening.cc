#include "solver/linear/coarsening.h"

#include "solver/mesh/parts/parcels.h"

#include <cmath>

namespace remanence::internal {
namespace {

constexpr unsigned int unclaimed = ~0U;

/// A coupling's strength is minus its entry, over the root of the two diagonal ones. A strong one
/// has this much, which keeps iron and air apart, and this share of the strongest in its row.
constexpr double least_strength = 0.01, least_share_of_strongest = 0.3;
/// The Jacobi step, over Gershgorin's bound. The usual 4 / 3 is over the true eigenvalue.
constexpr double damping = 1.6;
constexpr double least_weight = 0.02;

/// The couplings within the rank that are strong.
SparseRows strong_couplings(const RowMatrix &matrix) {
  const unsigned int n = matrix.n_rows();
  std::vector<double> scales(n);
  for (unsigned int row = 0; row < n; ++row)
    scales[row] = 1 / std::sqrt(std::abs(matrix.diagonal(row)));
  SparseRows strong;
  strong.columns.resize(matrix.n_entries());
  unsigned int size = 0;
  for (unsigned int row = 0; row < n; ++row) {
    double least = 0;
    matrix.for_each_neighbour(row, [&](const unsigned int column, const double value) {
      if (column < n)
        least = std::max(least, -value * scales[column]);
    });
    least = std::max(least * least_share_of_strongest, least_strength / scales[row]);
    matrix.for_each_neighbour(row, [&](const unsigned int column, const double value) {
      strong.columns[size] = column;
      size += column < n && -value * scales[column] > least ? 1 : 0;
    });
    strong.starts.push_back(size);
  }
  return strong;
}

struct Aggregates {
  std::vector<unsigned int> of_row;
  unsigned int size = 0;
};

Aggregates aggregate(const RowMatrix &matrix) {
  const unsigned int n = matrix.n_rows();
  const SparseRows strong = strong_couplings(matrix);
  std::vector<unsigned int> cores(matrix.numbers.size(), unclaimed);
  unsigned int size = 0;
  for (unsigned int row = 0; row < n; ++row) {
    const auto first = strong.columns.begin() + strong.starts[row],
               last = strong.columns.begin() + strong.starts[row + 1];
    if (cores[row] != unclaimed || first == last ||
        std::any_of(first, last, [&](unsigned int other) { return cores[other] != unclaimed; }))
      continue;
    std::for_each(first, last, [&](unsigned int other) { cores[other] = size; });
    cores[row] = size++;
  }
  // The rest join the neighbour that pulls hardest. One with none stands alone, unless its diagonal
  // is so large that a sweep solves it.
  Aggregates result{cores, size};
  for (unsigned int row = 0; row < n; ++row)
    if (cores[row] == unclaimed) {
      double hardest = 0, all = 0;
      matrix.for_each_neighbour(row, [&](const unsigned int column, const double value) {
        all += std::abs(value);
        if (cores[column] != unclaimed && -value > hardest) {
          hardest = -value;
          result.of_row[row] = cores[column];
        }
      });
      if (hardest == 0 && all > 0.5 * std::abs(matrix.diagonal(row)))
        result.of_row[row] = result.size++;
    }
  return result;
}

/// The row's own aggregate comes first, and takes the weights that find no room.
Interpolation smoothed(const RowMatrix &matrix, const Aggregates &aggregates,
                       const unsigned int row, RowSum &sum) {
  Interpolation result;
  const unsigned int own = aggregates.of_row[row];
  if (own == unclaimed)
    return result;
  double bound = 0, total = 0;
  matrix.for_each(row, [&](const unsigned int column, const double value) {
    const unsigned int other = aggregates.of_row[column];
    sum.add(other == unclaimed ? own : other, value);
    bound += std::abs(value);
    total += value;
  });
  const double step = -damping / bound;
  result.columns.fill(own);
  std::array<double, Interpolation::width> &weights = result.weights;
  sum.drain([&](const unsigned int column, const double value) {
    const auto least = std::min_element(weights.begin() + 1, weights.end(), [](double a, double b) {
      return std::abs(a) < std::abs(b);
    });
    if (column != own && std::abs(step * value) > std::max(least_weight, std::abs(*least))) {
      *least = step * value;
      result.columns[least - weights.begin()] = column;
    }
  });
  weights[0] = 1 + step * total - std::accumulate(weights.begin(), weights.end(), 0.0);
  return result;
}

/// Collective. Appends the rows of the fine matrix's ghosts, and numbers the columns of all.
LocalNumbers add_ghost_rows(const RowMatrix &fine, const RowOwners &owners,
                            std::vector<Interpolation> &prolongator) {
  Parcels<Interpolation> parcels(owners.n_ranks());
  for (const Exchange::Link &link : fine.to_ghosts.outgoing)
    for (const unsigned int row : link.positions)
      for (unsigned int &column : parcels[link.rank].emplace_back(prolongator[row]).columns)
        column += owners.first();
  std::vector<Interpolation> rows = joined(deliver(owners.communicator, std::move(parcels)));
  std::vector<unsigned int> used;
  for (const Interpolation &row : rows)
    for (std::size_t k = 0; k < Interpolation::width; ++k)
      if (row.weights[k] != 0)
        used.push_back(row.columns[k]);
  LocalNumbers numbers(owners, std::move(used));
  for (Interpolation &row : rows) {
    for (std::size_t k = 0; k < Interpolation::width; ++k)
      row.columns[k] = row.weights[k] != 0 ? numbers.local(row.columns[k]) : 0;
    prolongator.push_back(row);
  }
  return numbers;
}

/// Without the zeros, which would make the pattern unsymmetric.
SparseRows compressed(const std::vector<Interpolation> &prolongator) {
  SparseRows rows;
  rows.columns.resize(prolongator.size() * Interpolation::width);
  rows.values.resize(rows.columns.size());
  unsigned int size = 0;
  for (const Interpolation &row : prolongator) {
    for (std::size_t k = 0; k < Interpolation::width; ++k) {
      rows.columns[size] = row.columns[k];
      rows.values[size] = row.weights[k];
      size += row.weights[k] != 0 ? 1 : 0;
    }
    rows.starts.push_back(size);
  }
  return rows;
}

/// A row of P^T A first, so that no product of the fine size is stored.
SparseRows galerkin_product(const RowMatrix &fine, const std::vector<Interpolation> &prolongator,
                            const LocalNumbers &coarse) {
  const SparseRows restrictor =
      compressed(prolongator).transposed(fine.n_rows(), coarse.owners.n_owned());
  RowSum fine_sum(fine.numbers.size()), coarse_sum(coarse.size());
  SparseRows product;
  for (unsigned int row = 0; row < restrictor.size(); ++row) {
    restrictor.for_each(row, [&](const unsigned int i, const double weight) {
      fine.for_each(i, [&](unsigned int j, double value) { fine_sum.add(j, weight * value); });
    });
    fine_sum.drain([&](const unsigned int j, const double value) {
      const auto &[columns, weights] = prolongator[j];
      for (std::size_t k = 0; k < Interpolation::width; ++k)
        coarse_sum.add(weights[k] != 0 ? columns[k] : row, value * weights[k]);
    });
    coarse_sum.move_to(product);
  }
  return product;
}

} // namespace

Coarsening coarsen(const RowMatrix &fine) {
  const Aggregates aggregates = aggregate(fine);
  std::vector<Interpolation> prolongator;
  prolongator.reserve(fine.numbers.size());
  RowSum sum(aggregates.size);
  for (unsigned int row = 0; row < fine.n_rows(); ++row)
    prolongator.push_back(smoothed(fine, aggregates, row, sum));
  LocalNumbers numbers =
      add_ghost_rows(fine, RowOwners(fine.communicator(), aggregates.size), prolongator);
  const SparseRows product = galerkin_product(fine, prolongator, numbers);
  return {std::move(prolongator), RowMatrix(std::move(numbers), product)};
}

} // namespace remanence::internal
