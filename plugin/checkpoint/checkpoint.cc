#include <remanence/checkpoint.h>

#include "plugin/checkpoint/identity.h"
#include "plugin/checkpoint/saved_cells.h"
#include "plugin/history/cell_quadratures.h"
#include "plugin/history/mesh_transfer.h"
#include "plugin/history/point_store.h"

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/fe/fe.h>
#include <deal.II/hp/fe_collection.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace remanence {
namespace {

using internal::CellKey, internal::elements_entry, internal::key_of, internal::quadratures_entry,
    internal::SavedCells;

const std::string vectors_entry = "set of vectors";
/// These are there only if the records hold such things, so an earlier release refuses no more
/// than it must.
const std::string channels_entry = "set of loss channels", laps_entry = "set of laps",
                  orientations_entry = "set of orientations";

void adopt(const std::string &entry, const internal::Identity &saved, internal::Identity &present) {
  present.erase(entry);
  if (saved.count(entry) != 0)
    present[entry] = saved.at(entry);
}

/// The layout of the saved records. The `present` identity takes it over, since either is of use.
internal::RecordLayout adopt_layout(const internal::Identity &saved, internal::Identity &present,
                                    const std::size_t dim) {
  const internal::RecordLayout layout{
      saved.count(channels_entry) != 0 || present.count(channels_entry) == 0,
      saved.count(laps_entry) != 0, saved.count(orientations_entry) * dim * dim};
  if (!layout.has_channels)
    present.erase(channels_entry);
  adopt(laps_entry, saved, present);
  adopt(orientations_entry, saved, present);
  return layout;
}

template <template <int, int> typename Kind, int dim>
bool is_a(const dealii::Triangulation<dim> &mesh) {
  return dynamic_cast<const Kind<dim, dim> *>(&mesh) != nullptr;
}

void require_same_index(const char *what, const unsigned int saved, const unsigned int present,
                        const dealii::CellId &cell, const std::filesystem::path &file) {
  if (saved != present)
    throw InputError(
        fmt::format("{}: this checkpoint has another {} in cell {} ({} there, {} here); "
                    "take it from set_active_fe_indices or quadrature_indices",
                    file.string(), what, cell.to_string(), saved, present));
}

} // namespace

template <int dim>
Checkpoint<dim>::Checkpoint(const Path &file, MPI_Comm communicator)
    : file(std::make_unique<internal::CheckpointFile>(file, communicator)) {}

template <int dim>
Checkpoint<dim>::~Checkpoint() = default;

template <int dim>
const CheckpointNotes &Checkpoint<dim>::notes() const {
  return file->notes;
}

template <int dim>
typename Checkpoint<dim>::Indices Checkpoint<dim>::indices_on(const Cell &cell,
                                                              const dealii::DoFHandler<dim> &dofs) {
  const auto own = internal::in_handler(cell, dofs);
  Indices indices(own->get_fe().n_dofs_per_cell());
  own->get_dof_indices(indices);
  return indices;
}

template <int dim>
internal::Identity Checkpoint<dim>::identity_of(const History<dim> &history,
                                                const dealii::DoFHandler<dim> *const dofs,
                                                const std::size_t n_vectors) {
  internal::Identity identity = {
      {"dimension", std::to_string(dim)},
      {"mesh", fmt::format("{} cells", history.triangulation->n_global_active_cells())},
      {vectors_entry,
       dofs == nullptr ? "none" : fmt::format("{} in {}", n_vectors, dofs->get_fe().get_name())}};
  const dealii::hp::QCollection<dim> &quadratures = history.quadratures->collection;
  for (unsigned int index = 0; index < quadratures.size(); ++index) {
    identity["quadrature"] += index > 0 ? "| " : "";
    for (const dealii::Point<dim> &point : quadratures[index].get_points())
      for (int i = 0; i < dim; ++i)
        identity["quadrature"] += fmt::format("{:.7f} ", point[i]);
  }
  if (history.quadratures->varies())
    identity[quadratures_entry] = std::to_string(quadratures.size());
  if (dofs != nullptr && dofs->has_hp_capabilities())
    for (unsigned int index = 0; index < dofs->get_fe_collection().size(); ++index)
      identity[elements_entry] += fmt::format("[{}]", dofs->get_fe(index).get_name());
  else if (dofs == nullptr && history.dofs != nullptr && history.dofs->has_hp_capabilities())
    identity[elements_entry] = "the host's";
  for (const auto &[id, law] : history.laws) {
    if (id != dealii::numbers::invalid_material_id)
      internal::identify(law, id, dim, identity);
    if (const std::vector<std::string> channels = law->loss_names(); channels.size() > 1)
      identity[channels_entry] += fmt::format("[{}: {}]", id, fmt::join(channels, " "));
  }
  if (history.store->record_layout().has_laps)
    identity[laps_entry] = "the last";
  if (history.store->record_layout().orientation_size > 0)
    identity[orientations_entry] = "one for each point";
  return identity;
}

template <int dim>
void Checkpoint<dim>::save_cells(const Path &file, const History<dim> &history,
                                 const CheckpointNotes &notes,
                                 const dealii::DoFHandler<dim> *const dofs,
                                 const std::size_t n_vectors, const Append &append) {
  MPI_Comm communicator = internal::communicator_of(*history.triangulation);
  history.require_same_quadratures(communicator);
  const internal::Identity identity = identity_of(history, dofs, n_vectors);
  const bool has_elements = identity.count(elements_entry) != 0;
  internal::CheckpointWriter writer;
  internal::on_all_ranks(communicator, [&] {
    for (const auto &cell : history.triangulation->active_cell_iterators()) {
      if (!cell->is_locally_owned())
        continue;
      std::vector<double> record = internal::landmark_of<dim>(cell);
      const unsigned int n_points = history.quadrature_of(cell).size();
      if (history.quadratures->varies())
        record.push_back(history.quadratures->index_of(cell));
      if (has_elements)
        record.push_back(
            internal::in_handler(cell, dofs != nullptr ? *dofs : *history.dofs)->active_fe_index());
      for (unsigned int q = 0; q < n_points; ++q)
        history.store->append_record(history.first_point(cell) + q, record);
      if (append)
        append(cell, record);
      writer.add(key_of<dim>(cell), record);
    }
  });
  writer.write(file, identity, notes, communicator);
}

template <int dim>
void Checkpoint<dim>::refine(dealii::Triangulation<dim> &mesh) const {
  if (is_a<dealii::parallel::fullydistributed::Triangulation>(mesh))
    return;
  const bool is_forest = is_a<dealii::parallel::distributed::Triangulation>(mesh);
  // If the coarse mesh is another one this ends too, and `load` then says so.
  for (unsigned int pass = 0; pass < 2 * CellKey::max_level; ++pass) {
    std::vector<Cell> cells;
    std::vector<CellKey> keys;
    internal::on_all_ranks(file->communicator, [&] {
      for (const auto &cell : mesh.active_cell_iterators())
        if (!is_forest || cell->is_locally_owned())
          keys.push_back(key_of<dim>(cells.emplace_back(cell)));
    });
    const auto records = file->find(keys);
    internal::on_all_ranks(file->communicator, [&] {
      for (std::size_t i = 0; i < cells.size(); ++i)
        if (!records[i] && cells[i]->level() > 0 && !mesh.all_reference_cells_are_hyper_cube())
          throw InputError(
              file->path.string() +
              ": the mesh is finer than this checkpoint's, and only a mesh of "
              "quadrilaterals or hexahedra can be coarsened; start from the coarse one");
    });
    bool differs = false;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (records[i] && records[i]->empty())
        cells[i]->set_refine_flag();
      else if (!records[i] && cells[i]->level() > 0)
        cells[i]->set_coarsen_flag();
      differs = differs || cells[i]->refine_flag_set() || cells[i]->coarsen_flag_set();
    }
    if (!internal::on_any_rank(file->communicator, differs))
      return;
    mesh.execute_coarsening_and_refinement();
  }
}

template <int dim>
void Checkpoint<dim>::set_active_fe_indices(dealii::DoFHandler<dim> &dofs) const {
  const SavedCells<dim> saved(*file, dofs.get_triangulation());
  if (!saved.has_elements)
    throw InputError(file->path.string() +
                     ": this checkpoint holds no active_fe_index, since it "
                     "was not saved with several elements; set them yourself");
  if (!dofs.has_hp_capabilities())
    throw InputError(file->path.string() + ": this checkpoint has several elements, and the "
                                           "DoFHandler has one; call distribute_dofs afterwards");
  for (std::size_t i = 0; i < saved.cells.size(); ++i)
    internal::in_handler(saved.cells[i], dofs)->set_active_fe_index(saved.element(i));
}

template <int dim>
std::vector<unsigned int>
Checkpoint<dim>::quadrature_indices(const dealii::Triangulation<dim> &triangulation) const {
  const SavedCells<dim> saved(*file, triangulation);
  std::vector<unsigned int> indices(triangulation.n_active_cells());
  for (std::size_t i = 0; i < saved.cells.size(); ++i)
    indices[saved.cells[i]->active_cell_index()] = saved.quadrature(i);
  return indices;
}

template <int dim>
void Checkpoint<dim>::load_cells(History<dim> &history, const dealii::DoFHandler<dim> *const dofs,
                                 const std::size_t n_vectors, const Extract &extract) const {
  const dealii::Triangulation<dim> &mesh = *history.triangulation;
  MPI_Comm communicator = internal::communicator_of(mesh);
  if (internal::n_ranks_of(communicator) != internal::n_ranks_of(file->communicator))
    throw InputError("Checkpoint: open it with the triangulation's communicator");
  internal::Identity present = identity_of(history, dofs, n_vectors);
  if (dofs == nullptr) // the vectors are simply not wanted
    adopt(vectors_entry, file->identity, present);
  if (dofs == nullptr || file->identity.count(elements_entry) == 0)
    adopt(elements_entry, file->identity, present);
  const internal::RecordLayout layout = adopt_layout(file->identity, present, dim);
  internal::require_same(file->identity, present, file->path);

  const SavedCells<dim> saved(*file, mesh);
  const std::vector<Cell> &cells = saved.cells;
  const internal::CellQuadratures<dim> &quadratures = *history.quadratures;
  std::map<dealii::types::material_id, std::size_t> point_sizes;
  for (const auto &[id, law] : history.laws)
    point_sizes[id] = layout.size(law->state_names(dim).size(), law->loss_names().size());
  internal::on_all_ranks(communicator, [&] {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const unsigned int index = quadratures.wanted_index(cells[i]);
      require_same_index("quadrature", saved.quadrature(i), index, cells[i]->id(), file->path);
      if (index >= quadratures.collection.size())
        internal::refuse_as_damaged(file->path, "a cell's quadrature is not in the collection");
      std::size_t size = saved.points_start + point_sizes[cells[i]->material_id()] *
                                                  quadratures.collection[index].size();
      if (dofs != nullptr) {
        const auto own = internal::in_handler(cells[i], *dofs);
        if (saved.has_elements)
          require_same_index("element", saved.element(i), own->active_fe_index(), own->id(),
                             file->path);
        size += n_vectors * own->get_fe().n_dofs_per_cell();
      }
      if (saved.records[i]->size() < size)
        internal::refuse_as_damaged(file->path, "a record is too short");
    }
  });

  if (internal::on_any_rank(communicator,
                            history.first_points.empty() || quadratures.are_outdated(mesh)))
    history.lay_out_points();
  history.transfer.reset(); // or finishing it would bring the earlier states back
  history.store->adopt(layout);
  if (!layout.has_channels && internal::rank_of(communicator) == 0)
    warn(file->path.string() + ": this checkpoint holds the whole loss alone, so the loss in each "
                               "channel counts from here on");
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const double *next = saved.records[i]->data() + saved.points_start;
    for (unsigned int q = 0; q < quadratures.of(cells[i]).size(); ++q)
      next =
          history.store->set_record(history.first_point(cells[i]) + q, next, layout.has_channels);
    if (extract)
      extract(cells[i], next);
  }
}

template class Checkpoint<2>;
template class Checkpoint<3>;

} // namespace remanence
