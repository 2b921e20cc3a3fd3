#include "plugin/history/courier.h"

#include "plugin/checkpoint/words.h"

#include <remanence/diagnostics.h>
#include <remanence/internal/deal_ii_versions.h>

#include <deal.II/base/mpi.h>
#include <deal.II/distributed/cell_data_transfer.templates.h>
#include <deal.II/distributed/tria.h>

#include <list>
#include <optional>

namespace remanence::internal {
namespace {

Parcel join(const std::vector<Parcel> &parcels) {
  Parcel all;
  for (const Parcel &parcel : parcels)
    all.insert(all.end(), parcel.begin(), parcel.end());
  return all;
}

/// Every rank gets every parcel.
template <int dim>
class CourierById : public Courier<dim> {
public:
  using Mesh = dealii::Triangulation<dim>;

  CourierById(const Mesh &mesh, const std::vector<Parcel> &parcels) {
    Words own;
    for (const auto &cell : mesh.active_cell_iterators())
      if (const Parcel &parcel = parcels[cell->active_cell_index()]; !parcel.empty()) {
        put(own, cell->id().to_string());
        put(own, parcel);
      }
    MPI_Comm communicator = communicator_of(mesh);
    std::string id;
    for (const Words &part :
         exchange(communicator, std::vector<Words>(n_ranks_of(communicator), own)))
      for (WordReader reader(part); !reader.is_done();) {
        reader.get(id);
        reader.get(by_id[dealii::CellId(id)]);
      }
  }

  Parcel parcel_of(const typename Mesh::active_cell_iterator &cell) const override {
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
    return join(merged);
  }

private:
  std::map<dealii::CellId, Parcel> by_id;
};

#ifdef DEAL_II_WITH_P4EST
/// Hands the parcels to p4est only when a change begins: it cannot give them back without one.
template <int dim>
class ForestCourier : public Courier<dim> {
public:
  using Mesh = dealii::Triangulation<dim>;
  using Forest = dealii::parallel::distributed::Triangulation<dim>;

  ForestCourier(const Forest &forest, std::vector<Parcel> by_cell, const bool has_begun)
      : forest(forest), parcels(std::move(by_cell)) {
    auto &on = forest.signals;
    for (auto *signal : {&on.pre_distributed_refinement, &on.pre_distributed_repartition})
      connections.emplace_back(signal->connect([this] { send(); }));
    for (auto *signal : {&on.post_distributed_refinement, &on.post_distributed_repartition})
      connections.emplace_back(signal->connect([this] { receive(); }, boost::signals2::at_front));
    for (auto *signal : {&on.clear, &on.post_refinement})
      connections.emplace_back(signal->connect([this] { is_lost = is_lost || !transfer; }));
    if (has_begun)
      send();
  }

  Parcel parcel_of(const typename Mesh::active_cell_iterator &cell) const override {
    if (is_lost)
      throw InputError("History: the mesh was cleared or loaded, and p4est carries nothing across "
                       "that; use a Checkpoint");
    return parcels[cell->active_cell_index()];
  }

private:
  void send() {
    if (is_lost || transfer)
      return;
    transfer.emplace(forest, true,
                     &dealii::AdaptationStrategies::Refinement::preserve<dim, dim, Parcel>,
                     [](const typename Mesh::cell_iterator & /*parent*/,
                        const std::vector<Parcel> &children) { return join(children); });
    transfer->prepare_for_coarsening_and_refinement(parcels);
  }

  void receive() {
    if (!transfer)
      return;
    parcels.assign(forest.n_active_cells(), {});
    transfer->unpack(parcels);
    transfer.reset();
  }

  const Forest &forest;
  std::vector<Parcel> parcels; ///< by active cell index
  std::optional<dealii::parallel::distributed::CellDataTransfer<dim, dim, std::vector<Parcel>>>
      transfer;
  bool is_lost = false;
  std::list<boost::signals2::scoped_connection> connections;
};
#endif

} // namespace

template <int dim>
std::unique_ptr<Courier<dim>> Courier<dim>::make(const Mesh &mesh, std::vector<Parcel> parcels,
                                                 [[maybe_unused]] const bool has_begun) {
#ifdef DEAL_II_WITH_P4EST
  if (const auto *const forest = dynamic_cast<const typename ForestCourier<dim>::Forest *>(&mesh))
    return std::make_unique<ForestCourier<dim>>(*forest, std::move(parcels), has_begun);
#endif
  return std::make_unique<CourierById<dim>>(mesh, parcels);
}

template class Courier<2>;
template class Courier<3>;

} // namespace remanence::internal
