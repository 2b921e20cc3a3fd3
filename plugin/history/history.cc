#include <remanence/history.h>

#include "material/core/names.h"
#include "parallel/cell_weight.h"
#include "parallel/collective.h"
#include "plugin/history/mesh_transfer.h"
#include "plugin/history/point_store.h"

#include <exception>
#include <set>

namespace remanence {
namespace {

constexpr std::size_t not_owned = std::numeric_limits<std::size_t>::max();

} // namespace

template <int dim>
History<dim>::History(const dealii::Triangulation<dim> &triangulation,
                      const dealii::Quadrature<dim> &quadrature, const Laws &laws)
    : triangulation(&triangulation), quadrature(quadrature), laws(laws),
      on_mesh_change(triangulation.signals.any_change.connect([this] { first_points.clear(); })) {
  for (const auto &[id, law] : laws) {
    if (!law)
      throw InputError("History: material id " + std::to_string(id) + " has no law; give it one");
    law->check_components(dim);
  }
  this->laws[dealii::numbers::invalid_material_id] = load("air");
  lay_out_points();
}

template <int dim>
History<dim>::~History() = default;

template <int dim>
void History<dim>::lay_out_points() {
  std::map<dealii::types::material_id, std::vector<unsigned int>> cells_by_id;
  for (const auto &cell : triangulation->active_cell_iterators())
    if (cell->is_locally_owned())
      cells_by_id[laws.count(cell->material_id()) != 0 ? cell->material_id()
                                                       : dealii::numbers::invalid_material_id]
          .push_back(cell->active_cell_index());

  const double time_step = store ? store->time_step : quasi_static;
  const bool has_laps = store && store->record_layout().has_laps;
  store = std::make_unique<internal::PointStore>(dim);
  store->keep_laps(has_laps);
  store->time_step = time_step;
  first_points.assign(triangulation->n_active_cells(), not_owned);
  for (const auto &[id, cells] : cells_by_id) {
    const std::size_t first = store->add_group(laws.at(id), cells.size() * quadrature.size());
    for (std::size_t i = 0; i < cells.size(); ++i)
      first_points[cells[i]] = first + i * quadrature.size();
  }
}

template <int dim>
void History<dim>::set_time_step(const double time_step) {
  if (!(time_step > 0))
    throw InputError("History: the time step must be positive");
  store->time_step = time_step;
}

template <int dim>
std::size_t History<dim>::first_point(const Cell &cell) const {
  if (first_points.empty())
    throw std::logic_error("History: the mesh has changed; call prepare_for_mesh_change before "
                           "that, and finish_mesh_change after it");
  const std::size_t first = first_points.at(cell->active_cell_index());
  if (first == not_owned)
    throw std::logic_error("History: this cell is not locally owned");
  return first;
}

template <int dim>
Status History<dim>::evaluate(const Update update, const Cell &cell, const Fields &field,
                              const double time_step, Response<dim> &response,
                              std::vector<dealii::Tensor<1, dim>> &conjugate,
                              std::vector<dealii::Tensor<2, dim>> &tangent) const {
  const std::size_t n = quadrature.size(), first = first_point(cell);
  if (field.size() != n)
    throw std::logic_error("History: give one field for each point of the history's quadrature");
  const internal::PointStore::Group &group = store->group_of(first);
  response.scratch.resize(n * (2 * dim + dim * dim + 1 + group.state_size));
  response.status.resize(n);
  const Strided<double> given{response.scratch.data(), n};
  Batch batch = store->batch_at(first, n);
  batch.time_step = time_step;
  batch.field = {given.data, n};
  batch.conjugate = {given.data + n * dim, n};
  batch.tangent = {batch.conjugate.data + n * dim, n};
  batch.loss = batch.tangent.data + n * dim * dim;
  batch.new_state = {batch.loss + n, n};
  batch.status = response.status.data();
  for (std::size_t q = 0; q < n; ++q)
    for (int i = 0; i < dim; ++i)
      given(i, q) = field[q][i];

  ((*group.law).*update)(batch);

  conjugate.resize(n);
  tangent.resize(n);
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  for (std::size_t q = 0; q < n; ++q)
    for (int i = 0; i < dim; ++i) {
      const bool failed = batch.status[q] == Status::failed;
      conjugate[q][i] = failed ? none : batch.conjugate(i, q);
      for (int j = 0; j < dim; ++j)
        tangent[q][i][j] = failed ? none : batch.tangent(i * dim + j, q);
    }
  return *std::max_element(response.status.begin(), response.status.end());
}

template <int dim>
Status History<dim>::h_from_b(const Cell &cell, const Fields &B, Response<dim> &response) const {
  return evaluate(&Law::h_from_b, cell, B, store->time_step, response, response.H, response.dH_dB);
}

template <int dim>
Status History<dim>::b_from_h(const Cell &cell, const Fields &H, Response<dim> &response) const {
  return evaluate(&Law::b_from_h, cell, H, store->time_step, response, response.B, response.dB_dH);
}

template <int dim>
bool History<dim>::commit(const Update update, const FieldOnCell &field) {
  Trial trial;
  std::exception_ptr thrown;
  try {
    trial = make_trial();
    std::vector<dealii::Tensor<1, dim>> values(quadrature.size());
    for (const auto &cell : triangulation->active_cell_iterators()) {
      if (!cell->is_locally_owned() || store->group_of(first_point(cell)).state_size == 0)
        continue;
      field(cell, values);
      for (unsigned int q = 0; q < quadrature.size(); ++q)
        for (int i = 0; i < dim; ++i)
          trial.field(first_point(cell) + q, i) = values.at(q)[i];
    }
    store->evaluate(update, trial);
  } catch (...) {
    thrown = std::current_exception(); // the other ranks are waiting in commit
  }
  const bool committed = commit(trial);
  if (thrown)
    std::rethrow_exception(thrown);
  return committed;
}

template <int dim>
bool History<dim>::commit_b(const FieldOnCell &B) {
  return commit(&Law::h_from_b, B);
}

template <int dim>
bool History<dim>::commit_h(const FieldOnCell &H) {
  return commit(&Law::b_from_h, H);
}

template <int dim>
bool History<dim>::magnetise(const FieldOnCell &H) {
  const internal::PointStore before = *store;
  store->time_step = quasi_static;
  const auto zero = [](const Cell &, std::vector<dealii::Tensor<1, dim>> &values) {
    values.assign(values.size(), {});
  };
  try {
    if (commit_h(H) && commit_h(zero)) {
      store->restore_loss_and_time_step(before);
      return true;
    }
  } catch (...) {
    *store = before;
    throw;
  }
  *store = before;
  return false;
}

template <int dim>
void History<dim>::prepare_for_mesh_change() {
  if (transfer)
    throw std::logic_error("History: call finish_mesh_change before preparing for another change");
  transfer = std::make_unique<internal::MeshTransfer<dim>>(*this);
}

template <int dim>
void History<dim>::finish_mesh_change() {
  if (!transfer)
    throw std::logic_error("History: call prepare_for_mesh_change before the mesh changes");
  transfer->restore(*this);
  transfer.reset();
}

template <int dim>
unsigned int
History<dim>::cell_weight(const typename dealii::Triangulation<dim>::cell_iterator &cell) const {
  const auto found = laws.find(cell->material_id());
  return internal::cell_weight(found == laws.end() ? 0 : found->second->cost());
}

template <int dim>
Trial History<dim>::make_trial() const {
  return store->make_trial();
}

template <int dim>
Status History<dim>::h_from_b(Trial &trial) const {
  return store->evaluate(&Law::h_from_b, trial);
}

template <int dim>
Status History<dim>::b_from_h(Trial &trial) const {
  return store->evaluate(&Law::b_from_h, trial);
}

template <int dim>
bool History<dim>::commit(Trial &trial) {
  if (internal::on_any_rank(internal::communicator_of(*triangulation), !store->can_commit(trial)))
    return false;
  store->commit(trial);
  return true;
}

template <int dim>
std::vector<double> History<dim>::state(const Cell &cell, const unsigned int q) const {
  AssertThrow(q < quadrature.size(), dealii::ExcIndexRange(q, 0, quadrature.size()));
  return store->state(first_point(cell) + q);
}

template <int dim>
double History<dim>::loss(const Cell &cell, const unsigned int q) const {
  AssertThrow(q < quadrature.size(), dealii::ExcIndexRange(q, 0, quadrature.size()));
  return store->loss(first_point(cell) + q);
}

template <int dim>
double History<dim>::loss(const Cell &cell, const unsigned int q,
                          const std::string &channel) const {
  AssertThrow(q < quadrature.size(), dealii::ExcIndexRange(q, 0, quadrature.size()));
  if (const std::optional<double> part = store->loss(first_point(cell) + q, channel))
    return *part;
  std::set<std::string> known;
  for (const auto &entry : laws)
    for (std::string &name : entry.second->loss_names())
      known.insert(std::move(name));
  if (known.count(channel) == 0)
    throw InputError("History: no law has a loss called " + internal::quote(channel) + "; " +
                     internal::suggest(channel, {known.begin(), known.end()}));
  return 0;
}

template <int dim>
void History<dim>::end_lap() {
  if (transfer)
    throw std::logic_error("History: call finish_mesh_change before ending a lap");
  store->end_lap();
}

template <int dim>
double History<dim>::lap_loss(const Cell &cell, const unsigned int q) const {
  AssertThrow(q < quadrature.size(), dealii::ExcIndexRange(q, 0, quadrature.size()));
  return store->lap_loss(first_point(cell) + q);
}

template <int dim>
bool History<dim>::has_symmetric_tangent() const {
  return std::all_of(laws.begin(), laws.end(),
                     [](const auto &entry) { return entry.second->has_symmetric_tangent(); });
}

template class History<2>;
template class History<3>;

} // namespace remanence
