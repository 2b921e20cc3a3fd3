// Which of a host's quadratures each cell had when the history's points were laid out.
#pragma once

#include "parallel/collective.h"

#include <remanence/history.h>

#include <fmt/format.h>

#include <numeric>

namespace remanence::internal {

template <int dim>
class CellQuadratures {
public:
  using Mesh = dealii::Triangulation<dim>;
  using Cell = typename History<dim>::Cell;
  using Choice = typename History<dim>::QuadratureIndex;

  CellQuadratures(const dealii::hp::QCollection<dim> &collection, Choice choice)
      : collection(collection), choice(std::move(choice)) {
    if (collection.size() == 0)
      throw InputError("History: the collection has no quadrature; add one");
    for (unsigned int i = 0; i < collection.size(); ++i)
      if (collection[i].size() == 0)
        throw InputError(fmt::format("History: quadrature {} has no points; give it one", i));
    if (varies() && !this->choice)
      throw InputError("History: there are several quadratures; give a function that picks one");
  }

  /// As in hp::FEValues, a single quadrature serves every cell.
  bool varies() const { return collection.size() > 1; }

  /// What the host says now, which may not be what was recorded.
  unsigned int wanted_index(const Cell &cell) const { return varies() ? choice(cell) : 0; }

  /// Collective. Throws InputError on all ranks, and then changes nothing.
  void record(const Mesh &mesh) {
    if (!varies())
      return;
    std::vector<unsigned int> wanted(mesh.n_active_cells());
    on_all_ranks(communicator_of(mesh), [&] {
      for (const auto &cell : mesh.active_cell_iterators())
        if (cell->is_locally_owned())
          require_fit(cell, wanted[cell->active_cell_index()] = choice(cell));
    });
    indices.swap(wanted);
  }

  /// Whether the host has changed its mind about a cell of this rank.
  bool are_outdated(const Mesh &mesh) const {
    if (varies())
      for (const auto &cell : mesh.active_cell_iterators())
        if (cell->is_locally_owned() && choice(cell) != index_of(cell))
          return true;
    return false;
  }

  unsigned int index_of(const Cell &cell) const {
    return varies() ? indices.at(cell->active_cell_index()) : 0;
  }
  const dealii::Quadrature<dim> &of(const Cell &cell) const { return collection[index_of(cell)]; }

  const dealii::hp::QCollection<dim> collection;

private:
  void require_fit(const Cell &cell, const unsigned int index) const {
    if (index >= collection.size())
      throw InputError(fmt::format("History: cell {} asks for quadrature {}, and the collection "
                                   "has {}; add it, or mend the index",
                                   cell->id().to_string(), index, collection.size()));
    const std::vector<double> &weights = collection[index].get_weights();
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    if (const double volume = cell->reference_cell().volume(); std::abs(sum - volume) > 1e-3)
      throw InputError(
          fmt::format("History: quadrature {} is not for the shape of cell {} (its "
                      "weights sum to {:.3g}, not {:.3g}); set each cell's index first",
                      index, cell->id().to_string(), sum, volume));
  }

  Choice choice;
  std::vector<unsigned int> indices; ///< by active cell index, if they vary
};

/// The same cell, as a DoFHandler sees it.
template <int dim>
auto in_handler(const typename History<dim>::Cell &cell, const dealii::DoFHandler<dim> &dofs) {
  return typename dealii::DoFHandler<dim>::active_cell_iterator(
      &cell->get_triangulation(), cell->level(), cell->index(), &dofs);
}

} // namespace remanence::internal
