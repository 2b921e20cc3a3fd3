#include "plugin/history/mesh_transfer.h"

#include "parallel/collective.h"
#include "plugin/history/cell_map.h"
#include "plugin/history/coarse_coordinates.h"
#include "plugin/history/point_store.h"

namespace remanence::internal {
namespace {

/// One point of a parcel: its material id, volume, coarse coordinates, record size and record.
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
void average_losses(const std::vector<OldPoint<dim>> &points, const std::size_t state_end,
                    std::vector<double> &record) {
  for (std::size_t entry = state_end; entry < record.size(); ++entry) {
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

  // Distances are in the cell's own coordinates, in which all its directions count alike.
  const CoarseCoordinates<dim> coordinates(cell);
  const dealii::Tensor<2, dim> to_unit = coordinates.to_unit();
  std::vector<std::vector<double>> distances(quadrature.size());
  for (unsigned int q = 0; q < quadrature.size(); ++q) {
    const dealii::Point<dim> position = coordinates.of(quadrature.point(q));
    for (const OldPoint<dim> &point : old)
      distances[q].push_back((to_unit * (point.position() - position)).norm_square());
  }

  // A parcel may also hold the points of this cell's siblings, whose loss is not its own.
  const dealii::Point<dim> origin = coordinates.of(dealii::Point<dim>());
  std::vector<std::size_t> inside;
  for (std::size_t p = 0; old.size() > quadrature.size() && p < old.size(); ++p)
    if (cell->reference_cell().contains_point(
            dealii::Point<dim>(to_unit * (old[p].position() - origin)), 1e-9))
      inside.push_back(p);
  if (inside.size() <= quadrature.size())
    inside.clear();

  std::vector<std::vector<OldPoint<dim>>> merged(quadrature.size());
  for (const std::size_t p : inside) {
    const auto q = std::min_element(distances.begin(), distances.end(),
                                    [p](const auto &a, const auto &b) { return a[p] < b[p]; }) -
                   distances.begin();
    merged[q].push_back(old[p]);
  }
  const std::size_t state_end =
      store.record_layout().orientation_size + store.group_of(first_point).state_size;
  for (unsigned int q = 0; q < quadrature.size(); ++q) {
    const OldPoint<dim> &nearest =
        old[std::min_element(distances[q].begin(), distances[q].end()) - distances[q].begin()];
    std::vector<double> record(nearest.record(), nearest.end());
    average_losses(merged[q], state_end, record);
    store.set_record(first_point + q, record.data());
  }
}

} // namespace

template <int dim>
MeshTransfer<dim>::MeshTransfer(const History<dim> &history)
    : depot(communicator_of(*history.triangulation)) {
  std::vector<Parcel> parcels(history.triangulation->n_active_cells());
  for (const auto &cell : history.triangulation->active_cell_iterators()) {
    if (!cell->is_locally_owned() || history.store->record_size(history.first_point(cell)) == 0)
      continue;
    const dealii::Quadrature<dim> &quadrature = history.quadrature_of(cell);
    const CoarseCoordinates<dim> coordinates(cell);
    for (unsigned int q = 0; q < quadrature.size(); ++q)
      OldPoint<dim>::append(cell->material_id(),
                            quadrature.weight(q) *
                                std::abs(determinant(jacobian_in(cell, quadrature.point(q)))),
                            coordinates.of(quadrature.point(q)), *history.store,
                            history.first_point(cell) + q, parcels[cell->active_cell_index()]);
  }
  courier = Courier<dim>::make(*history.triangulation, depot.deposit(std::move(parcels)),
                               history.is_forest_changing);
}

template <int dim>
void MeshTransfer<dim>::restore(History<dim> &history) {
  history.lay_out_points();
  try {
    MPI_Comm communicator = communicator_of(*history.triangulation);
    std::vector<typename History<dim>::Cell> cells;
    std::vector<Parcel> claims;
    on_all_ranks(communicator, [&] {
      for (const auto &cell : history.triangulation->active_cell_iterators())
        if (cell->is_locally_owned() && history.store->record_size(history.first_point(cell)) > 0)
          claims.push_back(courier->parcel_of(cells.emplace_back(cell)));
    });
    const std::vector<Parcel> parcels = depot.collect(claims);
    on_all_ranks(communicator, [&] {
      for (std::size_t i = 0; i < cells.size(); ++i)
        fill_cell(cells[i], history.quadrature_of(cells[i]), parcels[i], *history.store,
                  history.first_point(cells[i]));
    });
  } catch (const InputError &) {
    history.first_points.clear(); // half a history must not be used
    throw;
  }
}

template class MeshTransfer<2>;
template class MeshTransfer<3>;

} // namespace remanence::internal
