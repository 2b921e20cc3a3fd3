#include "plugin/mesh/gmsh_reader.h"

#include "material/core/names.h"
#include "material/io/text_file.h"
#include "plugin/mesh/gmsh_session.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>
#include <gmsh.h>

#include <algorithm>
#include <unordered_map>

namespace remanence::internal {
namespace {

/// The elements of one type in one entity.
struct Block {
  std::string type_name;
  int order = 0;
  int n_nodes = 0;
  int n_corners = 0;
  std::vector<double> reference_nodes;
  std::vector<std::size_t> nodes;
};

std::vector<Block> blocks_of(const int dim, const int entity) {
  std::vector<int> types;
  std::vector<std::vector<std::size_t>> elements, nodes;
  gmsh::model::mesh::getElements(types, elements, nodes, dim, entity);
  std::vector<Block> blocks(types.size());
  for (std::size_t i = 0; i < types.size(); ++i) {
    Block &block = blocks[i];
    int own_dim = 0;
    gmsh::model::mesh::getElementProperties(types[i], block.type_name, own_dim, block.order,
                                            block.n_nodes, block.reference_nodes, block.n_corners);
    block.nodes = std::move(nodes[i]);
  }
  return blocks;
}

std::vector<int> entities(const int dim) {
  gmsh::vectorpair pairs;
  gmsh::model::getEntities(pairs, dim);
  std::vector<int> tags;
  for (const auto &pair : pairs)
    tags.push_back(pair.second);
  return tags;
}

class Reader {
public:
  explicit Reader(const MeshSource &source) : kind(source.dim == 2 ? "Surface" : "Volume") {
    mesh.name = source.file.string();
    mesh.dim = source.dim;
    std::vector<std::size_t> tags;
    std::vector<double> x, unused;
    gmsh::model::mesh::getNodes(tags, x, unused, -1, -1, false, false);
    for (std::size_t i = 0; i < tags.size(); ++i)
      positions[tags[i]] = {source.unit * x[3 * i], source.unit * x[3 * i + 1],
                            source.unit * x[3 * i + 2]};
  }

  Mesh read() && {
    if (mesh.dim == 2 && !blocks_of(3, -1).empty())
      fail("it has 3D cells; set mesh.geometry = \"3d\", or mesh a cross-section with gmsh -2");
    for (const int entity : entities(mesh.dim))
      for (const Block &block : blocks_of(mesh.dim, entity))
        add_cells(block, region_of(entity));
    if (mesh.cells.empty())
      fail(fmt::format("it has no {0}D cells; put every {1} in a Physical {1}, and mesh with "
                       "gmsh -{0}",
                       mesh.dim, kind));
    for (const int entity : entities(mesh.dim - 1))
      for (const unsigned int boundary : groups_of(mesh.dim - 1, entity, mesh.boundaries)) {
        mesh.boundary_faces.resize(mesh.boundaries.size());
        for (const Block &block : blocks_of(mesh.dim - 1, entity))
          add_faces(block, mesh.boundary_faces[boundary]);
      }
    return std::move(mesh);
  }

private:
  [[noreturn]] void fail(const std::string &cause_and_remedy) const {
    throw InputError(mesh.name + ": " + cause_and_remedy);
  }

  /// The entity's groups as positions in `known`, which grows as needed.
  static std::vector<unsigned int> groups_of(int dim, int entity,
                                             std::vector<PhysicalGroup> &known) {
    std::vector<int> numbers;
    gmsh::model::getPhysicalGroupsForEntity(dim, entity, numbers);
    std::vector<unsigned int> result;
    for (const int signed_number : numbers) {
      const int number = std::abs(signed_number);
      if (number == 0)
        continue;
      const auto found = std::find_if(known.begin(), known.end(),
                                      [&](const auto &group) { return group.number == number; });
      const auto index = static_cast<unsigned int>(found - known.begin());
      if (std::count(result.begin(), result.end(), index) == 0)
        result.push_back(index);
      if (found != known.end())
        continue;
      std::string name;
      gmsh::model::getPhysicalName(dim, number, name);
      known.push_back({name.empty() ? std::to_string(number) : as_utf8(name), number});
    }
    return result;
  }

  unsigned int region_of(const int entity) {
    const std::vector<unsigned int> groups = groups_of(mesh.dim, entity, mesh.regions);
    if (groups.empty())
      fail(fmt::format("{0} {1} is in no physical group; add it to a Physical {0} or delete it "
                       "(MSH 2.2 loses all groups if Mesh.SaveAll is set)",
                       kind, entity));
    if (groups.size() > 1)
      fail(fmt::format("{0} {1} is in both {2} and {3}; keep it in one Physical {0}", kind, entity,
                       quote(mesh.regions[groups[0]].name), quote(mesh.regions[groups[1]].name)));
    return groups[0];
  }

  const Position &position_of(const std::size_t node) const {
    const auto found = positions.find(node);
    if (found == positions.end())
      fail(fmt::format("a cell uses node {}, which is missing; save the mesh again", node));
    return found->second;
  }

  void add_cells(const Block &block, const unsigned int region) {
    if (block.n_corners != mesh.dim + 1 && block.n_corners != 1 << mesh.dim)
      fail(fmt::format("it has cells of type {}; mesh with simplices or with hexahedra alone",
                       quote(block.type_name)));
    if (block.order > 2)
      fail(fmt::format("its cells are of order {}; set Mesh.ElementOrder to 1 or 2", block.order));
    if (mesh.cells.size() + block.nodes.size() / block.n_nodes > max_cells)
      fail(fmt::format("it has more than {} cells, the limit; coarsen it", max_cells));
    const std::vector<std::array<int, 3>> edges = second_order_edges(block);
    for (std::size_t first = 0; first < block.nodes.size(); first += block.n_nodes) {
      MeshCell cell{{}, region};
      for (int corner = 0; corner < block.n_corners; ++corner) {
        const std::size_t node = block.nodes[first + corner];
        const auto [entry, is_new] = vertex_of.emplace(node, mesh.vertices.size());
        if (is_new)
          mesh.vertices.push_back(position_of(node));
        cell.vertices.push_back(entry->second);
      }
      for (const auto &[a, b, middle] : edges)
        mesh.edge_midpoints[face_key({cell.vertices[a], cell.vertices[b]})] =
            position_of(block.nodes[first + middle]);
      mesh.cells.push_back(std::move(cell));
    }
  }

  /// Two corners and the node between them, for each edge. Gmsh lists those nodes after the
  /// corners.
  std::vector<std::array<int, 3>> second_order_edges(const Block &block) const {
    const int dim = mesh.dim;
    const int n_edges = block.n_corners * dim / 2;
    const auto x = [&](int node, int i) { return block.reference_nodes[node * dim + i]; };
    std::vector<std::array<int, 3>> edges;
    for (int node = block.n_corners; block.order == 2 && node < block.n_corners + n_edges; ++node)
      for (int a = 0; a < block.n_corners; ++a)
        for (int b = 0; b < a; ++b) {
          double miss = 0;
          for (int i = 0; i < dim; ++i)
            miss += std::abs(x(a, i) + x(b, i) - 2 * x(node, i));
          if (miss < 1e-9)
            edges.push_back({a, b, node});
        }
    return edges;
  }

  /// Faces that touch no cell, such as those of a helper line, are left out.
  void add_faces(const Block &block, std::vector<FaceKey> &faces) const {
    for (std::size_t first = 0; first < block.nodes.size(); first += block.n_nodes) {
      std::vector<unsigned int> vertices;
      for (int corner = 0; corner < block.n_corners; ++corner)
        if (const auto found = vertex_of.find(block.nodes[first + corner]);
            found != vertex_of.end())
          vertices.push_back(found->second);
      if (static_cast<int>(vertices.size()) == block.n_corners)
        faces.push_back(face_key(vertices));
    }
  }

  std::string kind;
  Mesh mesh;
  std::unordered_map<std::size_t, Position> positions;
  std::unordered_map<std::size_t, unsigned int> vertex_of;
};

} // namespace

Mesh read_with_gmsh(const MeshSource &source) {
  const GmshSession session(source);
  return Reader(source).read();
}

} // namespace remanence::internal
