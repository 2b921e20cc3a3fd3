#include <remanence/checkpoint.h>

#include "parallel/lineage.h"
#include "plugin/checkpoint/identity.h"
#include "plugin/history/cell_map.h"
#include "plugin/history/point_store.h"

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/fe/fe.h>

#include <fmt/format.h>

namespace remanence {
namespace {

using internal::CellKey;

const std::string vectors_entry = "set of vectors";
/// These two are there only if the records hold such losses.
const std::string channels_entry = "set of loss channels", laps_entry = "set of laps";
const std::string last_lap = "the last";

/// The layout of the saved records. The `present` identity takes it over, since either is of use.
internal::RecordLayout adopt_layout(const internal::Identity &saved, internal::Identity &present) {
  const internal::RecordLayout layout{saved.count(channels_entry) != 0 ||
                                          present.count(channels_entry) == 0,
                                      saved.count(laps_entry) != 0};
  if (!layout.has_channels)
    present.erase(channels_entry);
  present.erase(laps_entry);
  if (layout.has_laps)
    present[laps_entry] = last_lap;
  return layout;
}

template <template <int, int> typename Kind, int dim>
bool is_a(const dealii::Triangulation<dim> &mesh) {
  return dynamic_cast<const Kind<dim, dim> *>(&mesh) != nullptr;
}

template <int dim>
CellKey key_of(const typename dealii::Triangulation<dim>::cell_iterator &cell) {
  if (cell->level() > static_cast<int>(CellKey::max_level))
    throw InputError(fmt::format("Checkpoint: a cell is refined more than {} times, the limit; "
                                 "start from a finer coarse mesh",
                                 CellKey::max_level));
  return internal::descend_to(
      cell, [](const auto & /*coarse*/, std::uint64_t number) { return CellKey{number}; },
      std::mem_fn(&CellKey::child));
}

/// How a record starts: the material id, and a point that moves if any vertex does, or if the cell
/// is turned.
template <int dim>
std::vector<double> landmark_of(const typename History<dim>::Cell &cell) {
  dealii::Point<dim> unit_point;
  for (int i = 0; i < dim; ++i)
    unit_point[i] = 0.125 + 0.09375 * i;
  const dealii::Point<dim> position = internal::position_in(cell, unit_point);
  std::vector<double> landmark = {static_cast<double>(cell->material_id())};
  for (int i = 0; i < dim; ++i)
    landmark.push_back(position[i]);
  return landmark;
}

template <int dim>
void require_same_cell(const typename History<dim>::Cell &cell,
                       const std::optional<std::vector<double>> &record,
                       const std::filesystem::path &file) {
  const std::vector<double> landmark = landmark_of<dim>(cell);
  const auto refuse = [&](const char *cause) {
    throw InputError(fmt::format("{}: this checkpoint is of another mesh (it {} the cell at "
                                 "({:.6g})); resume on the mesh that it was written with",
                                 file.string(), cause,
                                 fmt::join(landmark.begin() + 1, landmark.end(), ", ")));
  };
  if (!record || record->size() < landmark.size())
    refuse("lacks");
  for (int i = 1; i <= dim; ++i)
    if (!(std::abs((*record)[i] - landmark[i]) <=
          1e-6 * cell->vertex(0).distance(cell->vertex(1)) + 1e-13 * std::abs(landmark[i])))
      refuse("has other vertices for");
  if ((*record)[0] != landmark[0])
    refuse("has another material in");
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
std::string Checkpoint<dim>::describe(const dealii::DoFHandler<dim> &dofs,
                                      const std::size_t n_vectors) {
  return fmt::format("{} in {}", n_vectors, dofs.get_fe().get_name());
}

template <int dim>
typename Checkpoint<dim>::Indices Checkpoint<dim>::indices_on(const Cell &cell,
                                                              const dealii::DoFHandler<dim> &dofs) {
  const typename dealii::DoFHandler<dim>::active_cell_iterator own(
      &cell->get_triangulation(), cell->level(), cell->index(), &dofs);
  Indices indices(own->get_fe().n_dofs_per_cell());
  own->get_dof_indices(indices);
  return indices;
}

template <int dim>
internal::Identity Checkpoint<dim>::identity_of(const History<dim> &history,
                                                const std::string &vectors) {
  internal::Identity identity = {
      {"dimension", std::to_string(dim)},
      {"mesh", fmt::format("{} cells", history.triangulation->n_global_active_cells())},
      {vectors_entry, vectors.empty() ? "none" : vectors}};
  for (const dealii::Point<dim> &point : history.quadrature.get_points())
    for (int i = 0; i < dim; ++i)
      identity["quadrature"] += fmt::format("{:.7f} ", point[i]);
  for (const auto &[id, law] : history.laws) {
    if (id != dealii::numbers::invalid_material_id)
      internal::identify(law, id, dim, identity);
    if (const std::vector<std::string> channels = law->loss_names(); channels.size() > 1)
      identity[channels_entry] += fmt::format("[{}: {}]", id, fmt::join(channels, " "));
  }
  if (history.store->record_layout().has_laps)
    identity[laps_entry] = last_lap;
  return identity;
}

template <int dim>
void Checkpoint<dim>::save_cells(const Path &file, const History<dim> &history,
                                 const CheckpointNotes &notes, const std::string &vectors,
                                 const Append &append) {
  MPI_Comm communicator = internal::communicator_of(*history.triangulation);
  internal::CheckpointWriter writer;
  internal::on_all_ranks(communicator, [&] {
    for (const auto &cell : history.triangulation->active_cell_iterators()) {
      if (!cell->is_locally_owned())
        continue;
      std::vector<double> record = landmark_of<dim>(cell);
      for (unsigned int q = 0; q < history.quadrature.size(); ++q)
        history.store->append_record(history.first_point(cell) + q, record);
      if (append)
        append(cell, record);
      writer.add(key_of<dim>(cell), record);
    }
  });
  writer.write(file, identity_of(history, vectors), notes, communicator);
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
void Checkpoint<dim>::load_cells(History<dim> &history, const std::string &vectors,
                                 const std::size_t n_values, const Extract &extract) const {
  MPI_Comm communicator = internal::communicator_of(*history.triangulation);
  if (internal::n_ranks_of(communicator) != internal::n_ranks_of(file->communicator))
    throw InputError("Checkpoint: open it with the triangulation's communicator");
  internal::Identity saved = file->identity;
  if (vectors.empty())
    saved[vectors_entry] = "none"; // they are simply not wanted
  internal::Identity present = identity_of(history, vectors);
  const internal::RecordLayout layout = adopt_layout(saved, present);
  internal::require_same(saved, present, file->path);

  std::vector<Cell> cells;
  std::vector<CellKey> keys;
  internal::on_all_ranks(communicator, [&] {
    for (const auto &cell : history.triangulation->active_cell_iterators())
      if (cell->is_locally_owned())
        keys.push_back(key_of<dim>(cells.emplace_back(cell)));
  });
  const auto records = file->find(keys);
  std::map<dealii::types::material_id, std::size_t> history_sizes;
  for (const auto &[id, law] : history.laws)
    history_sizes[id] = layout.size(law->state_names(dim).size(), law->loss_names().size()) *
                        history.quadrature.size();
  internal::on_all_ranks(communicator, [&] {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      require_same_cell<dim>(cells[i], records[i], file->path);
      if (records[i]->size() < 1 + dim + history_sizes[cells[i]->material_id()] + n_values)
        internal::refuse_as_damaged(file->path, "a record is too short");
    }
  });

  if (history.first_points.empty())
    history.lay_out_points();
  history.store->keep_laps(layout.has_laps);
  if (!layout.has_channels && internal::rank_of(communicator) == 0)
    warn(file->path.string() + ": this checkpoint holds the whole loss alone, so the loss in each "
                               "channel counts from here on");
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const double *next = records[i]->data() + 1 + dim;
    for (unsigned int q = 0; q < history.quadrature.size(); ++q)
      next =
          history.store->set_record(history.first_point(cells[i]) + q, next, layout.has_channels);
    if (extract)
      extract(cells[i], next);
  }
}

template class Checkpoint<2>;
template class Checkpoint<3>;

} // namespace remanence
