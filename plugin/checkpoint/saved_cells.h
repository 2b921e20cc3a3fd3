// Finds a mesh's cells in a checkpoint.
#pragma once

#include "parallel/lineage.h"
#include "plugin/checkpoint/checkpoint_file.h"
#include "plugin/checkpoint/landmark.h"

namespace remanence::internal {

/// In the identity only if the records hold such an index.
inline constexpr const char *quadratures_entry = "set of quadratures",
                            *elements_entry = "set of elements";

template <int dim>
CellKey key_of(const typename dealii::Triangulation<dim>::cell_iterator &cell) {
  if (cell->level() > static_cast<int>(CellKey::max_level))
    throw InputError(fmt::format("Checkpoint: a cell is refined more than {} times, the limit; "
                                 "start from a finer coarse mesh",
                                 CellKey::max_level));
  return descend_to(
      cell, [](const auto & /*coarse*/, std::uint64_t number) { return CellKey{number}; },
      std::mem_fn(&CellKey::child));
}

/// The saved records of a mesh's locally owned cells. After its landmark each has the index of its
/// quadrature and that of its element, where there are several, and then its points.
template <int dim>
struct SavedCells {
  /// Collective. Refuses another mesh.
  SavedCells(const CheckpointFile &file, const dealii::Triangulation<dim> &mesh)
      : has_quadratures(file.identity.count(quadratures_entry) != 0),
        has_elements(file.identity.count(elements_entry) != 0),
        points_start(1 + dim + (has_quadratures ? 1 : 0) + (has_elements ? 1 : 0)) {
    std::vector<CellKey> keys;
    on_all_ranks(file.communicator, [&] {
      for (const auto &cell : mesh.active_cell_iterators())
        if (cell->is_locally_owned())
          keys.push_back(key_of<dim>(cells.emplace_back(cell)));
    });
    records = file.find(keys);
    on_all_ranks(file.communicator, [&] {
      for (std::size_t i = 0; i < cells.size(); ++i) {
        require_same_cell<dim>(cells[i], records[i], file.path);
        if (records[i]->size() < points_start)
          refuse_as_damaged(file.path, "a record is too short");
      }
    });
  }

  unsigned int quadrature(const std::size_t i) const {
    return has_quadratures ? static_cast<unsigned int>((*records[i])[1 + dim]) : 0;
  }
  unsigned int element(const std::size_t i) const {
    return has_elements ? static_cast<unsigned int>((*records[i])[points_start - 1]) : 0;
  }

  bool has_quadratures, has_elements;
  std::size_t points_start;
  std::vector<typename History<dim>::Cell> cells;
  std::vector<std::optional<std::vector<double>>> records;
};

} // namespace remanence::internal
