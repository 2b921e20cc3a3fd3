#include "solver/mesh/parts/cell_order.h"

#include "solver/mesh/sides.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// With 8 unknowns to a cell, Epetra's 32-bit numbers end soon after this.
constexpr std::size_t max_cells_in_all = 200'000'000;
/// More than any cell is split into.
constexpr std::size_t max_pieces = 16;

/// Where each of these distinct keys, which ascend, stands among those of all ranks.
std::vector<std::size_t> places_in_order(const std::vector<std::size_t> &keys,
                                         MPI_Comm communicator) {
  const std::size_t n_ranks = n_ranks_of(communicator);
  std::uint64_t low = keys.front(), high = keys.back();
  MPI_Allreduce(MPI_IN_PLACE, &low, 1, MPI_UINT64_T, MPI_MIN, communicator);
  MPI_Allreduce(MPI_IN_PLACE, &high, 1, MPI_UINT64_T, MPI_MAX, communicator);
  Parcels<std::size_t> parcels(n_ranks);
  for (const std::size_t key : keys)
    parcels[(key - low) / ((high - low) / n_ranks + 1)].push_back(key);
  parcels = deliver(communicator, std::move(parcels));

  std::vector<std::size_t> sorted = joined(parcels);
  std::sort(sorted.begin(), sorted.end());
  std::uint64_t end = sorted.size();
  MPI_Scan(MPI_IN_PLACE, &end, 1, MPI_UINT64_T, MPI_SUM, communicator);
  for (std::vector<std::size_t> &parcel : parcels)
    for (std::size_t &key : parcel)
      key = end - (sorted.end() - std::lower_bound(sorted.begin(), sorted.end(), key));
  return joined(deliver(communicator, std::move(parcels)));
}

/// A quadrilateral's two pairs of parallel edges, from corner to corner, in deal.II's order.
constexpr std::array<std::array<unsigned int, 2>, 4> directed_edges = {
    {{0, 3}, {1, 2}, {0, 1}, {3, 2}}};

/// Each pair may point as it does or the other way, which gives a cell four arrows.
std::size_t arrow(const std::size_t cell, const std::size_t edge, const bool is_reversed) {
  return 4 * cell + edge / 2 * 2 + (is_reversed ? 1 : 0);
}

/// Joins the arrows of two neighbours that point the same way. False if the cells disagree.
bool join_arrows(const Mesh &mesh, const unsigned int a, const unsigned int b, DisjointSets &sets) {
  const auto ends = [&](unsigned int cell, std::size_t edge) {
    const std::vector<unsigned int> &vertices = mesh.cells[cell].vertices;
    return std::pair(vertices[directed_edges[edge][0]], vertices[directed_edges[edge][1]]);
  };
  bool agree = true;
  for (std::size_t i = 0; i < directed_edges.size(); ++i)
    for (std::size_t j = 0; j < directed_edges.size(); ++j) {
      const auto [from, to] = ends(b, j);
      const bool is_opposed = ends(a, i) == std::pair(to, from);
      if (!is_opposed && ends(a, i) != std::pair(from, to))
        continue;
      sets.union_set(arrow(a, i, false), arrow(b, j, is_opposed));
      sets.union_set(arrow(a, i, true), arrow(b, j, !is_opposed));
      agree = agree && !is_opposed;
    }
  return agree;
}

} // namespace

void number_cells(Mesh &mesh, const std::size_t n_as_read, MPI_Comm communicator) {
  if (reduce(communicator, MPI_SUM, static_cast<double>(mesh.cells.size())) > max_cells_in_all)
    throw InputError(fmt::format("{}: its parts have more than {} cells, the limit; coarsen it",
                                 mesh.name, max_cells_in_all));
  std::uint64_t last_tag = mesh.cells[mesh.dim == 2 ? n_as_read - 1 : mesh.cells.size() - 1].number;
  MPI_Allreduce(MPI_IN_PLACE, &last_tag, 1, MPI_UINT64_T, MPI_MAX, communicator);
  std::vector<std::size_t> keys;
  for (const MeshCell &cell : mesh.cells) {
    const bool is_second_half = mesh.dim == 2 && keys.size() >= n_as_read;
    const std::size_t first_key = (cell.number + (is_second_half ? last_tag : 0)) * max_pieces;
    keys.push_back(keys.empty() ? first_key : std::max(first_key, keys.back() + 1));
  }
  const std::vector<std::size_t> places = places_in_order(keys, communicator);
  for (std::size_t cell = 0; cell < places.size(); ++cell)
    mesh.cells[cell].number = places[cell];
}

void turn_quadrilaterals(MeshPart &part) {
  Mesh &mesh = part.mesh;
  DisjointSets sets(4 * mesh.cells.size());
  bool all_agree = true;
  outer_sides(mesh, [&](unsigned int a, unsigned int b) {
    all_agree = join_arrows(mesh, a, b, sets) && all_agree;
  });
  if (!on_any_rank(part.communicator, !all_agree))
    return;
  std::vector<std::size_t> labels(4 * mesh.cells.size());
  for (std::size_t i = 0; i < labels.size(); ++i)
    labels[i] = 4 * mesh.cells[i / 4].number + i % 4;
  part.take_lowest(sets, labels);
  // deal.II reverses the first cell of each strip of parallel edges, and the rest follow it.
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell) {
    const auto reverses = [&](std::size_t edge) {
      return labels[arrow(cell, edge, false)] % 2 == 0;
    };
    const int origin = reverses(0) ? (reverses(2) ? 2 : 3) : (reverses(2) ? 1 : 0);
    std::vector<unsigned int> &vertices = mesh.cells[cell].vertices;
    std::rotate(vertices.begin(), vertices.begin() + origin, vertices.end());
  }
}

} // namespace remanence::internal
