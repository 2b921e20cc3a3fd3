#include "solver/linear/tangent_matrix.h"

#include "solver/linear/row_matrix.h"
#include "solver/mesh/parts/parcels.h"

#include <deque>
#include <optional>
#include <utility>

namespace remanence::internal {
namespace {

constexpr unsigned int absent = ~0U;

/// In global numbers.
struct Coupling {
  unsigned int row, column;
};

/// The unknowns of each cell, with `absent` for those that are fixed.
SparseRows free_dofs(const TangentMatrix::Layout &layout) {
  SparseRows cells;
  for (const std::vector<unsigned int> &dofs : layout.cell_dofs) {
    for (const unsigned int dof : dofs)
      cells.columns.push_back(layout.is_fixed[dof] ? absent : dof);
    cells.end_row();
  }
  return cells;
}

/// For each of the layout's rows, the global numbers of the columns that this rank's cells give it.
SparseRows couplings(const TangentMatrix::Layout &layout, SparseRows cells) {
  const unsigned int n_dofs = layout.global_numbers.size();
  std::replace(cells.columns.begin(), cells.columns.end(), absent, n_dofs);
  const SparseRows cells_of = cells.transposed(cells.size(), n_dofs + 1);
  SparseRows rows;
  std::vector<unsigned int> last_rows(n_dofs + 1, absent);
  for (unsigned int row = 0; row < n_dofs; ++row) {
    last_rows[n_dofs] = row;
    for (unsigned int c = cells_of.starts[row]; c < cells_of.starts[row + 1]; ++c) {
      const unsigned int cell = cells_of.columns[c];
      for (unsigned int k = cells.starts[cell]; k < cells.starts[cell + 1]; ++k)
        if (std::exchange(last_rows[cells.columns[k]], row) != row)
          rows.columns.push_back(layout.global_numbers[cells.columns[k]]);
    }
    rows.end_row();
  }
  return rows;
}

/// Collective. The owned rows, with what the other ranks' cells add to their pattern.
RowMatrix matrix_of(const RowOwners &owners, SparseRows own, std::vector<Coupling> foreign) {
  std::sort(foreign.begin(), foreign.end(),
            [](const Coupling &a, const Coupling &b) { return a.row < b.row; });
  SparseRows rows;
  rows.columns.reserve(own.columns.size() + foreign.size());
  auto next = foreign.begin();
  for (unsigned int row = 0; row < owners.n_owned(); ++row) {
    std::vector<unsigned int> &columns = rows.columns;
    columns.insert(columns.end(), own.columns.begin() + own.starts[row],
                   own.columns.begin() + own.starts[row + 1]);
    if (const auto first = next; next != foreign.end() && next->row == owners.first() + row) {
      for (; next != foreign.end() && next->row == first->row; ++next)
        columns.push_back(next->column);
      const auto start = columns.begin() + rows.starts[row];
      std::sort(start, columns.end());
      columns.erase(std::unique(start, columns.end()), columns.end());
    }
    rows.end_row();
  }
  own = {};
  LocalNumbers numbers(owners, rows.columns);
  for (unsigned int &column : rows.columns)
    column = numbers.local(column);
  return {std::move(numbers), rows};
}

} // namespace

/// The matrix's values go on with the entries of other ranks' rows, and one for all that is
/// dropped.
struct TangentMatrix::Parts {
  explicit Parts(const Layout &layout);

  void find_slots(std::size_t cell, std::vector<unsigned int> &found) const;
  unsigned int slot(unsigned int row, unsigned int column) const;
  /// Before it first changes.
  void keep_value(unsigned int slot);

  SparseRows cells;
  std::vector<int> ghost_numbers; ///< global, of the layout's ghosts
  SparseRows ghost_rows;          ///< their rising global columns
  std::optional<RowMatrix> matrix;
  Exchange to_owners;
  std::vector<unsigned int> identity_slots;

  /// Only the cells that change get their slots listed, and only those entries are kept.
  bool has_constant_part = false;
  std::vector<unsigned int> first_slots, slots, scratch;
  std::vector<bool> is_kept;
  std::deque<unsigned int> kept_slots;
  std::deque<double> kept_values;
};

TangentMatrix::Parts::Parts(const Layout &layout)
    : cells(free_dofs(layout)),
      ghost_numbers(layout.global_numbers.begin() + static_cast<std::ptrdiff_t>(layout.n_owned),
                    layout.global_numbers.end()),
      first_slots(cells.size(), absent) {
  const RowOwners owners(layout.communicator, layout.n_owned);
  for (unsigned int row = 0; row < owners.n_owned(); ++row)
    if (static_cast<unsigned int>(layout.global_numbers[row]) != owners.first() + row)
      throw std::logic_error("the unknowns are not numbered rank by rank");

  SparseRows own = couplings(layout, cells);
  Parcels<Coupling> for_owners(owners.n_ranks());
  Exchange::Positions sent(owners.n_ranks()), received(owners.n_ranks());
  for (unsigned int row = owners.n_owned(); row < own.size(); ++row) {
    const auto global = static_cast<unsigned int>(layout.global_numbers[row]);
    std::sort(own.columns.begin() + own.starts[row], own.columns.begin() + own.starts[row + 1]);
    for (unsigned int k = own.starts[row]; k < own.starts[row + 1]; ++k) {
      for_owners[owners.owner_of(global)].push_back({global, own.columns[k]});
      sent[owners.owner_of(global)].push_back(ghost_rows.columns.size());
      ghost_rows.columns.push_back(own.columns[k]);
    }
    ghost_rows.end_row();
  }
  const Parcels<Coupling> foreign = deliver(layout.communicator, std::move(for_owners));
  matrix = matrix_of(owners, std::move(own), joined(foreign));

  for (std::size_t rank = 0; rank < owners.n_ranks(); ++rank) {
    for (unsigned int &position : sent[rank])
      position += matrix->n_entries();
    for (const auto [row, column] : foreign[rank])
      received[rank].push_back(matrix->slot(row - owners.first(), matrix->numbers.local(column)));
  }
  to_owners = Exchange(layout.communicator, std::move(sent), std::move(received));
  matrix->values = std::vector<double>();
  matrix->values.resize(matrix->n_entries() + ghost_rows.columns.size() + 1);
  for (unsigned int row = 0; row < owners.n_owned(); ++row)
    if (layout.is_fixed[row])
      identity_slots.push_back(matrix->slot(row, row));
  is_kept.resize(matrix->values.size());
}

unsigned int TangentMatrix::Parts::slot(const unsigned int row, const unsigned int column) const {
  if (row == absent || column == absent)
    return matrix->values.size() - 1;
  const unsigned int n_owned = matrix->n_rows();
  if (row < n_owned)
    return matrix->slot(
        row, column < n_owned ? column : matrix->numbers.local(ghost_numbers[column - n_owned]));
  const unsigned int global =
      column < n_owned ? matrix->numbers.global(column) : ghost_numbers[column - n_owned];
  const auto first = ghost_rows.columns.begin();
  return matrix->n_entries() +
         (std::lower_bound(first + ghost_rows.starts[row - n_owned],
                           first + ghost_rows.starts[row - n_owned + 1], global) -
          first);
}

void TangentMatrix::Parts::find_slots(const std::size_t cell,
                                      std::vector<unsigned int> &found) const {
  for (unsigned int i = cells.starts[cell]; i < cells.starts[cell + 1]; ++i)
    for (unsigned int j = cells.starts[cell]; j < cells.starts[cell + 1]; ++j)
      found.push_back(slot(cells.columns[i], cells.columns[j]));
}

void TangentMatrix::Parts::keep_value(const unsigned int slot) {
  if (is_kept[slot])
    return;
  is_kept[slot] = true;
  kept_slots.push_back(slot);
  kept_values.push_back(matrix->values[slot]);
}

TangentMatrix::TangentMatrix(const Layout &layout) : parts(std::make_unique<Parts>(layout)) {}

TangentMatrix::~TangentMatrix() = default;

void TangentMatrix::keep() {
  parts->has_constant_part = true;
  std::vector<double> &values = parts->matrix->values;
  for (const unsigned int slot : parts->identity_slots)
    values[slot] = 1;
  std::transform(parts->kept_slots.begin(), parts->kept_slots.end(), parts->kept_values.begin(),
                 [&](unsigned int slot) { return values[slot]; });
  for (const Exchange::Link &link : parts->to_owners.incoming)
    for (const unsigned int slot : link.positions)
      parts->keep_value(slot);
}

void TangentMatrix::forget_kept() {
  parts->has_constant_part = false;
  std::fill(parts->matrix->values.begin(), parts->matrix->values.end(), 0.0);
  std::fill(parts->kept_values.begin(), parts->kept_values.end(), 0.0);
}

void TangentMatrix::reset() {
  auto value = parts->kept_values.begin();
  for (const unsigned int slot : parts->kept_slots)
    parts->matrix->values[slot] = *value++;
}

void TangentMatrix::add(const std::size_t cell, const std::vector<double> &entries) {
  unsigned int &first = parts->first_slots[cell];
  if (!parts->has_constant_part) {
    parts->scratch.clear();
    parts->find_slots(cell, parts->scratch);
  } else if (first == absent) {
    first = parts->slots.size();
    parts->find_slots(cell, parts->slots);
    for (std::size_t k = first; k < parts->slots.size(); ++k)
      parts->keep_value(parts->slots[k]);
  }
  const unsigned int *const slots =
      parts->has_constant_part ? parts->slots.data() + first : parts->scratch.data();
  double *const values = parts->matrix->values.data();
  for (std::size_t k = 0; k < entries.size(); ++k)
    values[slots[k]] += entries[k];
}

void TangentMatrix::finish() {
  parts->to_owners.add(parts->matrix->values.data());
}

const RowMatrix &TangentMatrix::rows() const {
  return *parts->matrix;
}

} // namespace remanence::internal
