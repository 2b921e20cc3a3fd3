#include <remanence/history.h>

#include "material/core/names.h"
#include "parallel/cell_weight.h"
#include "parallel/collective.h"
#include "plugin/history/cell_quadratures.h"
#include "plugin/history/mesh_transfer.h"
#include "plugin/history/point_store.h"

#include <exception>
#include <set>
#include <utility>

namespace remanence {
namespace {

constexpr std::size_t not_owned = std::numeric_limits<std::size_t>::max();

template <int dim>
void require_rotation(const dealii::Tensor<2, dim> &matrix) {
  dealii::Tensor<2, dim> error = transpose(matrix) * matrix;
  for (int i = 0; i < dim; ++i)
    error[i][i] -= 1;
  if (!(error.norm() < 1e-6 && determinant(matrix) > 0))
    throw InputError(fmt::format("History: turn needs a rotation, and this matrix has the "
                                 "determinant {:.3g} and is {:.2g} from orthogonal; leave out any "
                                 "stretch or reflection",
                                 determinant(matrix), error.norm()));
}

template <int dim>
dealii::Tensor<2, dim> no_rotation() {
  dealii::Tensor<2, dim> unit;
  for (int i = 0; i < dim; ++i)
    unit[i][i] = 1;
  return unit;
}

} // namespace

template <int dim>
History<dim>::History(const dealii::Triangulation<dim> &triangulation,
                      const dealii::Quadrature<dim> &quadrature, const Laws &laws)
    : History(triangulation, dealii::hp::QCollection<dim>(quadrature), laws, {}) {}

template <int dim>
History<dim>::History(const dealii::DoFHandler<dim> &dofs,
                      const dealii::hp::QCollection<dim> &quadratures, const Laws &laws)
    : History(dofs.get_triangulation(), quadratures, laws, [&dofs](const Cell &cell) {
        return internal::in_handler(cell, dofs)->active_fe_index();
      }) {
  this->dofs = &dofs;
}

template <int dim>
History<dim>::History(const dealii::Triangulation<dim> &triangulation,
                      const dealii::hp::QCollection<dim> &quadratures, const Laws &laws,
                      const QuadratureIndex &index)
    : triangulation(&triangulation),
      quadratures(std::make_unique<internal::CellQuadratures<dim>>(quadratures, index)),
      laws(laws) {
  watch_mesh();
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
void History<dim>::watch_mesh() {
  // In front, since a host may prepare and finish in slots of its own.
  const auto connect = [this](auto &signal, const auto &slot) {
    connections.emplace_back(signal.connect(slot, boost::signals2::at_front));
  };
  auto &on = triangulation->signals;
  // Not any_change, which a move of the vertices sends too.
  for (auto *signal : {&on.create, &on.clear, &on.post_refinement})
    connect(*signal, [this] { first_points.clear(); });
  for (auto *signal : {&on.pre_distributed_refinement, &on.pre_distributed_repartition})
    connect(*signal, [this] { is_forest_changing = true; });
  for (auto *signal : {&on.post_distributed_refinement, &on.post_distributed_repartition})
    connect(*signal, [this] {
      is_forest_changing = false;
      first_points.clear();
    });
}

template <int dim>
void History<dim>::lay_out_points() {
  quadratures->record(*triangulation);
  constexpr dealii::types::material_id vacuum = dealii::numbers::invalid_material_id;
  std::map<dealii::types::material_id, std::vector<Cell>> cells_by_id;
  for (const auto &cell : triangulation->active_cell_iterators())
    if (cell->is_locally_owned())
      cells_by_id[laws.count(cell->material_id()) != 0 ? cell->material_id() : vacuum].push_back(
          cell);

  if (const auto earlier = std::exchange(store, std::make_unique<internal::PointStore>(dim))) {
    store->adopt(earlier->record_layout());
    store->time_step = earlier->time_step;
  }
  first_points.assign(triangulation->n_active_cells(), not_owned);
  std::size_t n_points = 0;
  for (const auto &[id, cells] : cells_by_id) {
    const std::size_t first = n_points;
    for (const Cell &cell : cells) {
      first_points[cell->active_cell_index()] = n_points;
      n_points += quadratures->of(cell).size();
    }
    store->add_group(laws.at(id), n_points - first, id == vacuum);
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
const dealii::Quadrature<dim> &History<dim>::quadrature_of(const Cell &cell) const {
  first_point(cell); // refuses a changed mesh
  return quadratures->of(cell);
}

template <int dim>
std::size_t History<dim>::point_at(const Cell &cell, const unsigned int q) const {
  const std::size_t first = first_point(cell);
  const unsigned int n = quadratures->of(cell).size();
  AssertThrow(q < n, dealii::ExcIndexRange(q, 0, n));
  return first + q;
}

template <int dim>
void History<dim>::require_no_transfer(const std::string &action) const {
  if (transfer)
    throw std::logic_error("History: call finish_mesh_change before " + action);
}

template <int dim>
void History<dim>::require_same_quadratures(MPI_Comm communicator) const {
  if (quadratures->varies() && !first_points.empty() &&
      internal::on_any_rank(communicator, quadratures->are_outdated(*triangulation)))
    throw std::logic_error("History: a cell's quadrature has changed; call prepare_for_mesh_change "
                           "and finish_mesh_change round that");
}

template <int dim>
Status History<dim>::evaluate(const Update update, const Cell &cell, const Fields &field,
                              const double time_step, Response<dim> &response,
                              std::vector<dealii::Tensor<1, dim>> &conjugate,
                              std::vector<dealii::Tensor<2, dim>> &tangent) const {
  const std::size_t first = first_point(cell), n = quadratures->of(cell).size();
  if (field.size() != n)
    throw std::logic_error("History: give one field for each point of the history's quadrature; if "
                           "that has changed, call prepare_for_mesh_change and finish_mesh_change");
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

  store->apply(update, first, batch, response.turned_field);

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
  require_same_quadratures(internal::communicator_of(*triangulation)); // or `field` overruns
  Trial trial;
  std::exception_ptr thrown;
  try {
    trial = make_trial();
    std::vector<dealii::Tensor<1, dim>> values;
    for (const auto &cell : triangulation->active_cell_iterators()) {
      if (!cell->is_locally_owned() || store->group_of(first_point(cell)).state_size == 0)
        continue;
      const unsigned int n = quadrature_of(cell).size();
      values.resize(n);
      field(cell, values);
      for (unsigned int q = 0; q < n; ++q)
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
void History<dim>::turn(const Rotation &rotation,
                        const std::function<bool(const Cell &)> &selected) {
  turn([&](const Cell &cell) {
    return !selected || selected(cell) ? rotation : no_rotation<dim>();
  });
}

template <int dim>
void History<dim>::turn(const std::function<Rotation(const Cell &)> &rotation_of) {
  Rotation of_cell;
  turn([&](const Cell &cell, const unsigned int q) {
    return q == 0 ? of_cell = rotation_of(cell) : of_cell;
  });
}

template <int dim>
void History<dim>::turn(const std::function<Rotation(const Cell &, unsigned int)> &rotation_at) {
  require_no_transfer("turning");
  MPI_Comm communicator = internal::communicator_of(*triangulation);
  std::vector<std::pair<std::size_t, Rotation>> turns;
  std::exception_ptr thrown;
  try {
    internal::on_all_ranks(communicator, [&] {
      try {
        for (const auto &cell : triangulation->active_cell_iterators())
          if (cell->is_locally_owned() && !store->group_of(first_point(cell)).is_vacuum)
            for (unsigned int q = 0; q < quadrature_of(cell).size(); ++q)
              if (const Rotation rotation = rotation_at(cell, q); rotation != no_rotation<dim>())
                require_rotation(turns.emplace_back(point_at(cell, q), rotation).second);
      } catch (const std::exception &error) { // the other ranks are waiting
        thrown = std::current_exception();
        throw InputError(error.what());
      }
    });
  } catch (const InputError &) {
    std::rethrow_exception(thrown ? thrown : std::current_exception());
  }
  if (internal::on_any_rank(communicator, !turns.empty()))
    store->keep_orientations();
  for (const auto &[point, rotation] : turns) {
    internal::Orientations::Rotation entries{};
    for (int entry = 0; entry < dim * dim; ++entry)
      entries[entry] = rotation[entry / dim][entry % dim];
    store->turn(point, entries);
  }
}

template <int dim>
typename History<dim>::Rotation History<dim>::orientation(const Cell &cell,
                                                          const unsigned int q) const {
  const std::size_t point = point_at(cell, q);
  const internal::PointStore::Group &group = store->group_of(point);
  const internal::Orientations::Rotation entries =
      group.orientations.get(point - group.first_point);
  Rotation rotation;
  for (int entry = 0; entry < dim * dim; ++entry)
    rotation[entry / dim][entry % dim] = entries[entry];
  return rotation;
}

template <int dim>
void History<dim>::prepare_for_mesh_change() {
  require_no_transfer("preparing for another change");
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
  require_no_transfer("committing");
  MPI_Comm communicator = internal::communicator_of(*triangulation);
  require_same_quadratures(communicator);
  if (internal::on_any_rank(communicator, !store->can_commit(trial)))
    return false;
  store->commit(trial);
  return true;
}

template <int dim>
std::vector<double> History<dim>::state(const Cell &cell, const unsigned int q) const {
  return store->state(point_at(cell, q));
}

template <int dim>
double History<dim>::loss(const Cell &cell, const unsigned int q) const {
  return store->loss(point_at(cell, q));
}

template <int dim>
double History<dim>::loss(const Cell &cell, const unsigned int q,
                          const std::string &channel) const {
  if (const std::optional<double> part = store->loss(point_at(cell, q), channel))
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
  require_no_transfer("ending a lap");
  store->end_lap();
}

template <int dim>
double History<dim>::lap_loss(const Cell &cell, const unsigned int q) const {
  return store->lap_loss(point_at(cell, q));
}

template <int dim>
bool History<dim>::has_symmetric_tangent() const {
  return std::all_of(laws.begin(), laws.end(),
                     [](const auto &entry) { return entry.second->has_symmetric_tangent(); });
}

template class History<2>;
template class History<3>;

} // namespace remanence
