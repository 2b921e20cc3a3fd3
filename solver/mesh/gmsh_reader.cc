#include "solver/mesh/gmsh_reader.h"

#include "material/core/names.h"
#include "solver/mesh/cell_shape.h"
#include "solver/mesh/entity_groups.h"
#include "solver/mesh/gmsh_session.h"

#include <remanence/diagnostics.h>

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_map>

namespace remanence::internal {
namespace {

constexpr std::size_t max_cells = 20'000'000;

class Reader {
public:
  Reader(const MeshSource &source, GmshModel given) : source(source), model(std::move(given)) {
    mesh.is_part = source.n_parts > 1;
    mesh.name = source.file.string();
    mesh.dim = source.dim;
    nodes.reserve(model.node_numbers.size());
    for (std::size_t i = 0; i < model.node_numbers.size(); ++i) {
      const double *const x = &model.coordinates[3 * i];
      nodes[model.node_numbers[i]] = {{source.unit * x[0], source.unit * x[1], source.unit * x[2]}};
    }
  }

  MeshExcerpt read(const MeshUse &use) && {
    if (model.of_cells.empty())
      fail(fmt::format("it has no {0}D cells; put every {1} in a Physical {1}, and mesh with "
                       "gmsh -{0}",
                       mesh.dim, entity_kind(mesh.dim)));
    if (!mesh.is_part)
      check_whole();
    settle_groups(model, mesh);
    const std::vector<unsigned int> regions = form_regions(model.of_cells, use.region_names, mesh);
    for (std::size_t i = 0; i < regions.size(); ++i)
      for (const ElementBlock &block : model.of_cells[i].blocks)
        add_cells(block, regions[i]);
    std::map<int, std::size_t> boundary_of;
    for (const Entity &entity : model.of_faces)
      for (const PhysicalGroup &group : entity.groups) {
        const auto [entry, is_new] = boundary_of.emplace(group.number, mesh.boundaries.size());
        if (is_new)
          mesh.boundaries.push_back(group);
        mesh.boundary_faces.resize(mesh.boundaries.size());
        for (const ElementBlock &block : entity.blocks)
          if (mesh.is_part)
            set_faces_aside(block, entry->second);
          else
            add_faces(block, mesh.boundary_faces[entry->second]);
      }
    return {std::move(mesh), std::move(node_numbers), std::move(faces_aside)};
  }

private:
  struct Node {
    Position position;
    unsigned int vertex = no_vertex;
  };

  [[noreturn]] void fail(const std::string &cause_and_remedy) const {
    throw InputError(mesh.name + ": " + cause_and_remedy);
  }

  /// Gmsh can save each partition in a file of its own.
  void check_whole() const {
    std::set<int> partitions;
    for (const Entity &entity : model.of_cells)
      partitions.insert(entity.partitions.begin(), entity.partitions.end());
    // Other programs mark a whole MSH 2 mesh as partition 1. Gmsh puts that number in the name.
    const bool may_be_whole = model.traits.is_version_2 && partitions.count(1) != 0 &&
                              !boost::ends_with(source.file.stem().string(), "_1");
    if (partitions.size() == 1 && !may_be_whole)
      fail(fmt::format("it holds only partition {0} of a mesh; name the mesh without its _{0} and "
                       "set mesh.parts, or save it in one file, without -part_split",
                       *partitions.begin()));
  }

  Node &node_at(const std::size_t number) {
    const auto found = nodes.find(number);
    if (found == nodes.end())
      fail(fmt::format("a cell uses node {}, which is missing; save the mesh again", number));
    return found->second;
  }

  void add_cells(const ElementBlock &block, const unsigned int region) {
    if (block.type_name.rfind("Poly", 0) == 0 || block.type_name.rfind("Trihedron", 0) == 0 ||
        sides_of(mesh.dim, block.n_corners).empty())
      fail(fmt::format("it has cells of type {}; mesh with triangles, quadrilaterals, tetrahedra, "
                       "hexahedra, prisms or pyramids",
                       quote(block.type_name)));
    if (block.order > 2)
      fail(fmt::format("its cells are of order {}; set Mesh.ElementOrder to 1 or 2", block.order));
    if (mesh.cells.size() + block.nodes.size() / block.n_nodes > max_cells)
      fail(fmt::format("it has more than {} cells, the limit for one rank; {}", max_cells,
                       mesh.is_part ? "use more ranks"
                                    : "save it with -part N -part_split, and set mesh.parts"));
    const std::vector<std::array<int, 3>> edges = second_order_edges(block);
    for (std::size_t first = 0; first < block.nodes.size(); first += block.n_nodes) {
      MeshCell cell{std::vector<unsigned int>(block.n_corners), region};
      cell.number = block.tags[first / block.n_nodes];
      for (int corner = 0; corner < block.n_corners; ++corner) {
        Node &node = node_at(block.nodes[first + corner]);
        if (node.vertex == no_vertex) {
          node.vertex = static_cast<unsigned int>(mesh.vertices.size());
          mesh.vertices.push_back(node.position);
          node_numbers.push_back(block.nodes[first + corner]);
        }
        cell.vertices[corner] = node.vertex;
      }
      for (const auto &[a, b, middle] : edges)
        bend_edge(mesh, cell.vertices[a], cell.vertices[b],
                  node_at(block.nodes[first + middle]).position);
      mesh.cells.push_back(std::move(cell));
    }
  }

  /// Two corners and the node between them, for each edge. Gmsh lists those nodes after the
  /// corners.
  std::vector<std::array<int, 3>> second_order_edges(const ElementBlock &block) const {
    if (block.order < 2 || source.order < 2)
      return {};
    const int dim = mesh.dim;
    const int n_edges = (block.n_corners * dim + 1) / 2; // a pyramid's tip has one more
    const auto x = [&](int node, int i) { return block.reference_nodes[node * dim + i]; };
    std::vector<std::array<int, 3>> edges;
    for (int node = block.n_corners; node < block.n_corners + n_edges; ++node)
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
  void add_faces(const ElementBlock &block, std::vector<FaceKey> &faces) const {
    for (std::size_t first = 0; first < block.nodes.size(); first += block.n_nodes) {
      std::vector<unsigned int> vertices;
      for (int corner = 0; corner < block.n_corners; ++corner)
        if (const auto found = nodes.find(block.nodes[first + corner]);
            found != nodes.end() && found->second.vertex != no_vertex)
          vertices.push_back(found->second.vertex);
      if (static_cast<int>(vertices.size()) == block.n_corners)
        faces.push_back(face_key(vertices));
    }
  }

  void set_faces_aside(const ElementBlock &block, const unsigned int boundary) {
    for (std::size_t first = 0; first < block.nodes.size(); first += block.n_nodes) {
      NodeFace face{{}, std::min<unsigned int>(block.n_corners, 4), boundary};
      std::copy_n(&block.nodes[first], face.n_nodes, face.nodes.begin());
      faces_aside.push_back(face);
    }
  }

  const MeshSource &source;
  GmshModel model;
  Mesh mesh;
  std::unordered_map<std::size_t, Node> nodes;
  std::vector<std::size_t> node_numbers;
  std::vector<NodeFace> faces_aside;
};

} // namespace

Mesh read_with_gmsh(const MeshSource &source, const MeshUse &use) {
  return Reader(source, run_gmsh(source)).read(use).mesh;
}

MeshExcerpt read_excerpt(const MeshSource &source, const MeshUse &use, GmshModel model) {
  return Reader(source, std::move(model)).read(use);
}

} // namespace remanence::internal
