// One rank's cells, and how they meet those of the others. Ranks know a vertex by Gmsh's number for
// its node. Each number has a home rank, which knows all ranks that have it.
#pragma once

#include "solver/mesh/gmsh_reader.h"
#include "solver/mesh/parts/parcels.h"

#include <boost/pending/disjoint_sets.hpp>

#include <unordered_map>

namespace remanence::internal {

using DisjointSets = boost::disjoint_sets_with_storage<>;

/// All that is not a plain question is collective.
class MeshPart {
public:
  MeshPart(MeshExcerpt share, MPI_Comm communicator);

  /// Whether another rank's own cells have this vertex too.
  bool is_shared(unsigned int vertex) const { return other_ranks.count(vertex) != 0; }

  /// Gives edges between shared vertices to the ranks that have both ends, this one included.
  std::vector<FaceKey> share_edges(const std::vector<FaceKey> &edges) const;

  /// Once the cells have their final numbers.
  void add_ghosts();

  /// Copies own cells to other ranks, with their curved edges. Returns where those that came are in
  /// `mesh.cells`, in the order in which they were sent.
  Parcels<unsigned int> lend(const Parcels<unsigned int> &cells);

  /// There is an equal number of `labels` for each cell. `sets` joins them where cells are
  /// neighbours here; this gives each the lowest in its set in the whole mesh.
  void take_lowest(DisjointSets &sets, std::vector<std::size_t> &labels) const;

  Mesh mesh;
  MPI_Comm communicator;

private:
  int home_of(std::size_t node) const { return static_cast<int>(node % n_ranks); }
  void find_shared_vertices();
  NodeFace in_nodes(const FaceKey &face, unsigned int boundary) const;
  /// Each face goes to the ranks whose own cells touch it, and is kept by those that have all of
  /// its vertices. Returns them by boundary.
  std::vector<std::vector<FaceKey>> spread(const std::vector<NodeFace> &faces,
                                           std::size_t n_boundaries) const;

  std::size_t n_ranks;
  std::vector<std::size_t> node_numbers; ///< by vertex
  std::unordered_map<std::size_t, unsigned int> vertex_of_node;
  std::vector<std::pair<std::size_t, int>> directory; ///< of nodes at home here, and ranks; sorted
  std::unordered_multimap<unsigned int, int> other_ranks; ///< by shared vertex
  std::unordered_map<std::size_t, unsigned int> ghost_of_number;
  Parcels<unsigned int> lent, borrowed; ///< the cells that are ghosts there, and here
};

} // namespace remanence::internal
