#include "solver/mesh/parts/mesh_part.h"

#include "solver/mesh/cell_shape.h"

#include <climits>

namespace remanence::internal {
namespace {

struct NodeOnRank {
  std::size_t node;
  int rank;
};

struct LentCell {
  std::size_t number;
  unsigned int region, n_vertices;
  std::array<std::size_t, 8> nodes;
  std::array<Position, 8> positions;
};

struct LentEdge {
  std::size_t start, end;
  Position middle;
};

template <typename Item>
void sort_uniquely(std::vector<Item> &items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// Calls `visit` with each rank that has the node.
template <typename Visit>
void for_each_holder(const std::vector<std::pair<std::size_t, int>> &directory,
                     const std::size_t node, const Visit &visit) {
  for (auto entry = std::lower_bound(directory.begin(), directory.end(), std::pair(node, INT_MIN));
       entry != directory.end() && entry->first == node; ++entry)
    visit(entry->second);
}

} // namespace

MeshPart::MeshPart(MeshExcerpt share, MPI_Comm communicator)
    : mesh(std::move(share.mesh)), communicator(communicator), n_ranks(n_ranks_of(communicator)),
      node_numbers(std::move(share.node_numbers)) {
  vertex_of_node.reserve(node_numbers.size());
  for (unsigned int vertex = 0; vertex < node_numbers.size(); ++vertex)
    vertex_of_node[node_numbers[vertex]] = vertex;
  find_shared_vertices();
  mesh.boundary_faces = spread(share.faces, mesh.boundaries.size());
}

void MeshPart::find_shared_vertices() {
  Parcels<std::size_t> nodes(n_ranks);
  for (const std::size_t node : node_numbers)
    nodes[home_of(node)].push_back(node);
  nodes = deliver(communicator, std::move(nodes));
  for (std::size_t rank = 0; rank < n_ranks; ++rank)
    for (const std::size_t node : nodes[rank])
      directory.emplace_back(node, rank);
  std::sort(directory.begin(), directory.end());

  Parcels<NodeOnRank> replies(n_ranks);
  for (const auto &entry : directory)
    for_each_holder(directory, entry.first, [&](const int other) {
      if (other != entry.second)
        replies[entry.second].push_back({entry.first, other});
    });
  for (const auto &[node, rank] : joined(deliver(communicator, std::move(replies))))
    other_ranks.emplace(vertex_of_node.at(node), rank);
}

NodeFace MeshPart::in_nodes(const FaceKey &face, const unsigned int boundary) const {
  NodeFace result{{}, 0, boundary};
  for (const unsigned int vertex : face)
    if (vertex != no_vertex)
      result.nodes[result.n_nodes++] = node_numbers[vertex];
  return result;
}

std::vector<std::vector<FaceKey>> MeshPart::spread(const std::vector<NodeFace> &faces,
                                                   const std::size_t n_boundaries) const {
  Parcels<NodeFace> to_homes(n_ranks), to_holders(n_ranks);
  for (NodeFace face : faces)
    for (unsigned int turn = 0; turn < face.n_nodes; ++turn) {
      std::swap(face.nodes[0], face.nodes[turn]);
      to_homes[home_of(face.nodes[0])].push_back(face);
    }
  for (const NodeFace &face : joined(deliver(communicator, std::move(to_homes))))
    for_each_holder(directory, face.nodes[0], [&](int rank) { to_holders[rank].push_back(face); });

  std::vector<std::vector<FaceKey>> kept(n_boundaries);
  for (const NodeFace &face : joined(deliver(communicator, std::move(to_holders)))) {
    std::vector<unsigned int> vertices;
    for (unsigned int i = 0; i < face.n_nodes; ++i)
      if (const auto found = vertex_of_node.find(face.nodes[i]); found != vertex_of_node.end())
        vertices.push_back(found->second);
    if (vertices.size() == face.n_nodes)
      kept[face.boundary].push_back(face_key(vertices));
  }
  for (std::vector<FaceKey> &of_boundary : kept)
    sort_uniquely(of_boundary);
  return kept;
}

std::vector<FaceKey> MeshPart::share_edges(const std::vector<FaceKey> &edges) const {
  std::vector<NodeFace> sent(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i)
    sent[i] = in_nodes(edges[i], 0);
  return spread(sent, 1)[0];
}

void MeshPart::add_ghosts() {
  // The vertices that splitting has put inside cells get numbers that no node has.
  const std::size_t first_spare = ~std::size_t{0} << 63U | std::size_t(rank_of(communicator))
                                                               << 32U;
  while (node_numbers.size() < mesh.vertices.size())
    node_numbers.push_back(first_spare + node_numbers.size());
  mesh.first_ghost_vertex = static_cast<unsigned int>(mesh.vertices.size());

  lent.resize(n_ranks);
  for (unsigned int cell = 0; cell < mesh.cells.size(); ++cell)
    for (const unsigned int vertex : mesh.cells[cell].vertices)
      for (auto [entry, end] = other_ranks.equal_range(vertex); entry != end; ++entry)
        if (std::vector<unsigned int> &cells = lent[entry->second];
            cells.empty() || cells.back() != cell)
          cells.push_back(cell);
  borrowed = lend(lent);

  std::vector<NodeFace> faces;
  for (unsigned int boundary = 0; boundary < mesh.boundaries.size(); ++boundary)
    for (const FaceKey &face : mesh.boundary_faces[boundary])
      faces.push_back(in_nodes(face, boundary));
  mesh.boundary_faces = spread(faces, mesh.boundaries.size());
}

Parcels<unsigned int> MeshPart::lend(const Parcels<unsigned int> &cells) {
  const std::size_t self = rank_of(communicator);
  Parcels<LentCell> copies(n_ranks);
  Parcels<LentEdge> edges(n_ranks);
  for (std::size_t rank = 0; rank < n_ranks; ++rank)
    for (std::size_t i = 0; rank != self && i < cells[rank].size(); ++i) {
      const MeshCell &cell = mesh.cells[cells[rank][i]];
      LentCell copy{cell.number, cell.region, 0, {}, {}};
      for (const unsigned int a : cell.vertices) {
        copy.nodes[copy.n_vertices] = node_numbers[a];
        copy.positions[copy.n_vertices++] = mesh.vertices[a];
        for (const unsigned int b : cell.vertices)
          if (const auto edge = mesh.edge_midpoints.find({a, b, no_vertex, no_vertex});
              edge != mesh.edge_midpoints.end())
            edges[rank].push_back({node_numbers[a], node_numbers[b], edge->second});
      }
      copies[rank].push_back(copy);
    }

  copies = deliver(communicator, std::move(copies));
  Parcels<unsigned int> places(n_ranks);
  places[self] = cells[self];
  for (std::size_t rank = 0; rank < n_ranks; ++rank)
    for (const LentCell &copy : copies[rank]) {
      const auto [place, is_new] = ghost_of_number.emplace(copy.number, mesh.cells.size());
      places[rank].push_back(place->second);
      if (!is_new)
        continue;
      MeshCell cell{{}, copy.region, static_cast<int>(rank), copy.number};
      for (unsigned int i = 0; i < copy.n_vertices; ++i) {
        const auto [vertex, is_unknown] =
            vertex_of_node.emplace(copy.nodes[i], node_numbers.size());
        cell.vertices.push_back(vertex->second);
        if (is_unknown) {
          node_numbers.push_back(copy.nodes[i]);
          mesh.vertices.push_back(copy.positions[i]);
        }
      }
      mesh.cells.push_back(std::move(cell));
    }
  for (const auto &[start, end, middle] : joined(deliver(communicator, std::move(edges))))
    mesh.edge_midpoints.emplace(edge_key(vertex_of_node.at(start), vertex_of_node.at(end)), middle);
  return places;
}

void MeshPart::take_lowest(DisjointSets &sets, std::vector<std::size_t> &labels) const {
  const std::size_t per_cell = labels.size() / mesh.cells.size();
  const auto lowest = [&](std::size_t item) -> std::size_t & {
    return labels[sets.find_set(item)];
  };
  for (std::size_t item = 0; item < labels.size(); ++item)
    lowest(item) = std::min(lowest(item), labels[item]);
  // Each round carries a label across one more border, and visits only the cells along them.
  for (bool has_fallen = true; on_any_rank(communicator, has_fallen);) {
    Parcels<std::size_t> news(n_ranks);
    for (std::size_t rank = 0; rank < n_ranks; ++rank)
      for (const std::size_t cell : lent[rank])
        for (std::size_t i = 0; i < per_cell; ++i)
          news[rank].push_back(lowest(cell * per_cell + i));
    news = deliver(communicator, std::move(news));
    has_fallen = false;
    for (std::size_t rank = 0; rank < n_ranks; ++rank)
      for (std::size_t i = 0; i < news[rank].size(); ++i)
        if (std::size_t &label = lowest(borrowed[rank][i / per_cell] * per_cell + i % per_cell);
            news[rank][i] < label) {
          label = news[rank][i];
          has_fallen = true;
        }
  }
  for (std::size_t item = 0; item < labels.size(); ++item)
    labels[item] = lowest(item);
}

} // namespace remanence::internal
