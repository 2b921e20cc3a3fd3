#include "plugin/history/mesh_transfer.h"

#include "parallel/collective.h"
#include "plugin/history/cell_map.h"
#include "plugin/history/point_store.h"

#include <deal.II/base/mpi.h>
#include <deal.II/distributed/cell_data_transfer.templates.h>
#include <deal.II/distributed/tria.h>

#include <boost/serialization/map.hpp>

namespace remanence::internal {
namespace {

/// The old points that lay in one cell, one after another.
using Parcel = std::vector<double>;

/// One point of a parcel: its material id, volume, position, record size and record.
template <int dim>
struct OldPoint {
  const double *data;

  static void append(double material_id, double volume, const dealii::Point<dim> &position,
                     const PointStore &store, std::size_t point, Parcel &parcel) {
    parcel.insert(parcel.end(), {material_id, volume});
    for (int i = 0; i < dim; ++i)
      parcel.push_back(position[i]);
    parcel.push_back(static_cast<double>(store.record_size(point)));
    store.append_record(point, parcel);
  }

  double material_id() const { return data[0]; }
  double volume() const { return data[1]; }
  dealii::Point<dim> position() const {
    dealii::Point<dim> point;
    for (int i = 0; i < dim; ++i)
      point[i] = data[2 + i];
    return point;
  }
  const double *record() const { return data + dim + 3; }
  const double *end() const { return record() + static_cast<std::size_t>(data[dim + 2]); }
};

/// All that follows the state in a record is a loss density.
template <int dim>
void average_losses(const std::vector<OldPoint<dim>> &points, const std::size_t state_size,
                    std::vector<double> &record) {
  for (std::size_t entry = state_size; entry < record.size(); ++entry) {
    double volume = 0, loss = 0;
    for (const OldPoint<dim> &point : points) {
      volume += point.volume();
      loss += point.volume() * point.record()[entry];
    }
    if (volume > 0)
      record[entry] = loss / volume;
  }
}

template <typename Cell, int dim>
void fill_cell(const Cell &cell, const dealii::Quadrature<dim> &quadrature, const Parcel &parcel,
               PointStore &store, const std::size_t first_point) {
  std::vector<OldPoint<dim>> old;
  for (OldPoint<dim> point{parcel.data()}; point.data != parcel.data() + parcel.size();
       point.data = point.end())
    if (point.material_id() == cell->material_id())
      old.push_back(point);
  if (old.empty())
    throw InputError("History: cell " + cell->id().to_string() + " has the material id " +
                     std::to_string(cell->material_id()) +
                     ", which it did not have before the mesh changed; set the ids on the coarse "
                     "mesh, or again before finish_mesh_change");

  // Distances are in the cell's own coordinates, or in a thin cell only its length would count.
  const dealii::Tensor<2, dim> to_unit = invert(jacobian_in(cell, quadrature.point(0)));
  std::vector<std::vector<double>> distances(quadrature.size());
  for (unsigned int q = 0; q < quadrature.size(); ++q) {
    const dealii::Point<dim> position = position_in(cell, quadrature.point(q));
    for (const OldPoint<dim> &point : old)
      distances[q].push_back((to_unit * (point.position() - position)).norm_square());
  }

  std::vector<std::vector<OldPoint<dim>>> merged(quadrature.size());
  for (std::size_t p = 0; old.size() > quadrature.size() && p < old.size(); ++p) {
    const auto q = std::min_element(distances.begin(), distances.end(),
                                    [p](const auto &a, const auto &b) { return a[p] < b[p]; }) -
                   distances.begin();
    merged[q].push_back(old[p]);
  }
  for (unsigned int q = 0; q < quadrature.size(); ++q) {
    const OldPoint<dim> &nearest =
        old[std::min_element(distances[q].begin(), distances[q].end()) - distances[q].begin()];
    std::vector<double> record(nearest.record(), nearest.end());
    average_losses(merged[q], store.group_of(first_point).state_size, record);
    store.set_record(first_point + q, record.data());
  }
}

} // namespace

/// Takes parcels from the old cells to the new ones: through p4est, or else by cell id.
template <int dim>
class MeshTransfer<dim>::Courier {
public:
  using Mesh = dealii::Triangulation<dim>;

  Courier(const Mesh &mesh, std::vector<Parcel> by_cell) : mesh(mesh), parcels(std::move(by_cell)) {
    if (const auto *const distributed =
            dynamic_cast<const dealii::parallel::distributed::Triangulation<dim> *>(&mesh)) {
      forest.emplace(*distributed, true,
                     &dealii::AdaptationStrategies::Refinement::preserve<dim, dim, Parcel>, &join);
      forest->prepare_for_coarsening_and_refinement(parcels);
      on_change = mesh.signals.any_change.connect([this] { has_changed = true; });
      return;
    }
    std::map<dealii::CellId, Parcel> own;
    for (const auto &cell : mesh.active_cell_iterators())
      if (Parcel &parcel = parcels[cell->active_cell_index()]; !parcel.empty())
        own[cell->id()] = std::move(parcel);
    for (auto &part : dealii::Utilities::MPI::all_gather(communicator_of(mesh), own))
      by_id.merge(part);
  }

  void receive() {
    if (!forest || has_received)
      return;
    if (!has_changed)
      throw std::logic_error("History: refine or repartition between prepare_for_mesh_change and "
                             "finish_mesh_change");
    parcels.assign(mesh.n_active_cells(), {});
    forest->unpack(parcels);
    has_received = true;
  }

  Parcel parcel_of(const typename Mesh::active_cell_iterator &cell) const {
    if (forest)
      return parcels[cell->active_cell_index()];
    for (typename Mesh::cell_iterator above = cell;; above = above->parent()) {
      if (const auto found = by_id.find(above->id()); found != by_id.end())
        return found->second;
      if (above->level() == 0)
        break;
    }
    std::vector<Parcel> merged;
    for (auto below = by_id.lower_bound(cell->id());
         below != by_id.end() && cell->id().is_ancestor_of(below->first); ++below)
      merged.push_back(below->second);
    return join(cell, merged);
  }

private:
  static Parcel join(const typename Mesh::cell_iterator & /*parent*/,
                     const std::vector<Parcel> &children) {
    Parcel all;
    for (const Parcel &child : children)
      all.insert(all.end(), child.begin(), child.end());
    return all;
  }

  const Mesh &mesh;
  std::vector<Parcel> parcels; ///< by active cell index
  std::optional<dealii::parallel::distributed::CellDataTransfer<dim, dim, std::vector<Parcel>>>
      forest;
  bool has_changed = false, has_received = false;
  boost::signals2::scoped_connection on_change;
  std::map<dealii::CellId, Parcel> by_id;
};

template <int dim>
MeshTransfer<dim>::MeshTransfer(const History<dim> &history) {
  const dealii::Quadrature<dim> &quadrature = history.quadrature;
  std::vector<Parcel> parcels(history.triangulation->n_active_cells());
  for (const auto &cell : history.triangulation->active_cell_iterators()) {
    if (!cell->is_locally_owned() || history.store->record_size(history.first_point(cell)) == 0)
      continue;
    for (unsigned int q = 0; q < quadrature.size(); ++q)
      OldPoint<dim>::append(cell->material_id(),
                            quadrature.weight(q) *
                                std::abs(determinant(jacobian_in(cell, quadrature.point(q)))),
                            position_in(cell, quadrature.point(q)), *history.store,
                            history.first_point(cell) + q, parcels[cell->active_cell_index()]);
  }
  courier = std::make_unique<Courier>(*history.triangulation, std::move(parcels));
}

template <int dim>
MeshTransfer<dim>::~MeshTransfer() = default;

template <int dim>
void MeshTransfer<dim>::restore(History<dim> &history) {
  courier->receive();
  history.lay_out_points();
  try {
    on_all_ranks(communicator_of(*history.triangulation), [&] {
      for (const auto &cell : history.triangulation->active_cell_iterators())
        if (cell->is_locally_owned() && history.store->record_size(history.first_point(cell)) > 0)
          fill_cell(cell, history.quadrature, courier->parcel_of(cell), *history.store,
                    history.first_point(cell));
    });
  } catch (const InputError &) {
    history.first_points.clear(); // half a history must not be used
    throw;
  }
}

template class MeshTransfer<2>;
template class MeshTransfer<3>;

} // namespace remanence::internal
