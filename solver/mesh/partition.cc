#include "solver/mesh/partition.h"

#include "parallel/cell_weight.h"

#include <remanence/diagnostics.h>

#include <deal.II/grid/grid_tools.h>

#include <metis.h>

#include <numeric>
#include <set>

namespace remanence::internal {
namespace {

/// With fewer cells of costly laws for each rank, sharing them out is not worth the longer borders.
constexpr std::size_t least_costly_cells = 200;

/// Ranks wait for each other after the laws and again in the linear solve, so no single weight
/// keeps them all busy. This gives each an equal share of the cells and of the laws' work.
template <int dim>
bool balance_both(const std::vector<unsigned int> &weights, const unsigned int n_ranks,
                  dealii::Triangulation<dim> &whole) {
  std::vector<idx_t> starts = {0}, neighbours, loads;
  const unsigned int unit =
      std::max(1U, (*std::max_element(weights.begin(), weights.end()) - cell_weight(0)) / 50);
  for (const auto &cell : whole.active_cell_iterators()) {
    for (const unsigned int face : cell->face_indices())
      if (!cell->at_boundary(face))
        neighbours.push_back(cell->neighbor_index(face));
    starts.push_back(static_cast<idx_t>(neighbours.size()));
    // The unit keeps the sum within METIS's 32 bits.
    loads.insert(loads.end(),
                 {1, static_cast<idx_t>((weights[cell->index()] - cell_weight(0)) / unit)});
  }
  auto n_cells = static_cast<idx_t>(weights.size()), n_parts = static_cast<idx_t>(n_ranks);
  idx_t n_loads = 2, n_cut_faces = 0;
  std::vector<idx_t> parts(n_cells);
  std::array<real_t, 2> imbalance = {1.01F, 1.02F};
  if (METIS_PartGraphRecursive(&n_cells, &n_loads, starts.data(), neighbours.data(), loads.data(),
                               nullptr, nullptr, &n_parts, nullptr, imbalance.data(), nullptr,
                               &n_cut_faces, parts.data()) != METIS_OK)
    return false;
  for (const auto &cell : whole.active_cell_iterators())
    cell->set_subdomain_id(parts[cell->index()]);
  return true;
}

} // namespace

template <int dim>
void partition(const Model &model, const unsigned int n_ranks, dealii::Triangulation<dim> &whole) {
  if (n_ranks == 1)
    return;
  std::vector<unsigned int> weights;
  std::size_t n_costly = 0;
  for (const auto &cell : whole.active_cell_iterators()) {
    const double cost = model.regions[cell->material_id()].law->cost();
    weights.push_back(cell_weight(cost));
    n_costly += cost > 0.1 ? 1 : 0;
  }
  if (n_costly < least_costly_cells * n_ranks || !balance_both(weights, n_ranks, whole))
    dealii::GridTools::partition_triangulation(n_ranks, weights, whole);
  std::set<unsigned int> ranks_with_cells;
  for (const auto &cell : whole.active_cell_iterators())
    ranks_with_cells.insert(cell->subdomain_id());
  if (ranks_with_cells.size() < n_ranks)
    throw InputError(model.place + ": the mesh has too few cells for " + std::to_string(n_ranks) +
                     " ranks; use fewer");
}

template <int dim>
void order_for_cache(dealii::TriangulationDescription::Description<dim, dim> &part) {
  std::vector<dealii::Point<dim>> corners;
  corners.reserve(part.coarse_cells.size());
  for (const dealii::CellData<dim> &cell : part.coarse_cells)
    corners.push_back(part.coarse_cell_vertices[cell.vertices[0]]);
  const auto places = dealii::Utilities::inverse_Hilbert_space_filling_curve(corners, 16);
  std::vector<std::size_t> order(corners.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return places[a] < places[b]; });
  const auto permute = [&](auto &items) {
    auto before = std::exchange(items, {});
    for (const std::size_t index : order)
      items.push_back(std::move(before[index]));
  };
  permute(part.coarse_cells);
  permute(part.cell_infos[0]);
  permute(part.coarse_cell_index_to_coarse_cell_id);
}

template void partition(const Model &, unsigned int, dealii::Triangulation<2> &);
template void partition(const Model &, unsigned int, dealii::Triangulation<3> &);
template void order_for_cache(dealii::TriangulationDescription::Description<2, 2> &);
template void order_for_cache(dealii::TriangulationDescription::Description<3, 3> &);

} // namespace remanence::internal
