#include "solver/linear/tangent_matrix.h"

#include <Epetra_CrsGraph.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_Export.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>

#include <algorithm>
#include <numeric>

namespace remanence::internal {
namespace {

/// A matrix's entries as one array, in which rows start at `row_starts`.
struct Storage {
  int *row_starts = nullptr;
  int *columns = nullptr;
  double *values = nullptr;

  explicit Storage(const Epetra_CrsMatrix &matrix) {
    matrix.ExtractCrsDataPointers(row_starts, columns, values);
  }

  unsigned int slot(const int row, const int column) const {
    return std::lower_bound(columns + row_starts[row], columns + row_starts[row + 1], column) -
           columns;
  }
};

/// For each local row, the global numbers of its columns.
std::vector<std::vector<int>> couplings(const TangentMatrix::Layout &layout) {
  std::vector<std::vector<int>> rows(layout.global_numbers.size());
  for (std::size_t row = 0; row < layout.n_owned; ++row)
    rows[row].push_back(layout.global_numbers[row]);
  for (const std::vector<unsigned int> &dofs : layout.cell_dofs)
    for (const unsigned int row : dofs)
      for (const unsigned int column : dofs)
        if (!layout.is_fixed[row] && !layout.is_fixed[column] &&
            std::count(rows[row].begin(), rows[row].end(), layout.global_numbers[column]) == 0)
          rows[row].push_back(layout.global_numbers[column]);
  return rows;
}

} // namespace

TangentMatrix::TangentMatrix(const Layout &layout) {
  const Epetra_MpiComm communicator(layout.communicator);
  const int n_owned = static_cast<int>(layout.n_owned);
  const int n_local = static_cast<int>(layout.global_numbers.size());
  const int *const global = layout.global_numbers.data();
  const Epetra_Map owned_map(-1, n_owned, global, 0, communicator);
  const Epetra_Map ghost_map(-1, n_local - n_owned, global + n_owned, 0, communicator);
  to_owners = std::make_unique<Epetra_Export>(ghost_map, owned_map);

  Epetra_CrsGraph owned_graph(Copy, owned_map, 0), ghost_graph(Copy, ghost_map, 0);
  {
    std::vector<std::vector<int>> rows = couplings(layout);
    for (int row = 0; row < n_local; ++row)
      if (!rows[row].empty())
        (row < n_owned ? owned_graph : ghost_graph)
            .InsertGlobalIndices(global[row], static_cast<int>(rows[row].size()), rows[row].data());
  }
  const auto complete = [&](Epetra_CrsGraph &graph) {
    graph.FillComplete(owned_map, owned_map);
    graph.OptimizeStorage();
    auto matrix = std::make_unique<Epetra_CrsMatrix>(Copy, graph);
    matrix->FillComplete(owned_map, owned_map);
    return matrix;
  };
  ghost_rows = complete(ghost_graph);
  owned_graph.Export(ghost_graph, *to_owners, Insert);
  owned = complete(owned_graph);

  const Storage owned_storage(*owned), ghost_storage(*ghost_rows);
  const unsigned int n_owned_values = owned->NumMyNonzeros();
  const unsigned int dropped = n_owned_values + ghost_rows->NumMyNonzeros();
  values.resize(dropped + 1);
  keep();
  const auto slot = [&](int row, int column) {
    return row < n_owned ? owned_storage.slot(row, owned->LCID(global[column]))
                         : n_owned_values +
                               ghost_storage.slot(row - n_owned, ghost_rows->LCID(global[column]));
  };
  slots.reserve(std::accumulate(
      layout.cell_dofs.begin(), layout.cell_dofs.end(), std::size_t{0},
      [](std::size_t sum, const auto &dofs) { return sum + dofs.size() * dofs.size(); }));
  for (const std::vector<unsigned int> &dofs : layout.cell_dofs) {
    first_slots.push_back(slots.size());
    for (const unsigned int row : dofs)
      for (const unsigned int column : dofs)
        slots.push_back(layout.is_fixed[row] || layout.is_fixed[column]
                            ? dropped
                            : slot(static_cast<int>(row), static_cast<int>(column)));
  }
  for (int row = 0; row < n_owned; ++row)
    if (layout.is_fixed[row])
      identity_slots.push_back(slot(row, row));
}

TangentMatrix::~TangentMatrix() = default;

Epetra_CrsMatrix &TangentMatrix::finish() {
  for (const unsigned int slot : identity_slots)
    values[slot] = 1;
  std::copy_n(values.begin(), owned->NumMyNonzeros(), Storage(*owned).values);
  if (owned->Comm().NumProc() > 1) {
    std::copy_n(values.begin() + owned->NumMyNonzeros(), ghost_rows->NumMyNonzeros(),
                Storage(*ghost_rows).values);
    owned->Export(*ghost_rows, *to_owners, Add);
  }
  return *owned;
}

} // namespace remanence::internal
