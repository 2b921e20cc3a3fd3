#include "solver/mesh/split_cells.h"

#include "material/core/names.h"
#include "solver/mesh/cell_shape.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <numeric>
#include <set>
#include <tuple>
#include <utility>

namespace remanence::internal {
namespace {

/// Cuts each quadrilateral through its flattest or re-entrant corner.
void split_quadrilaterals(Mesh &mesh) {
  const std::size_t n_cells = mesh.cells.size();
  for (std::size_t i = 0; i < n_cells; ++i) {
    const MeshCell cell = mesh.cells[i];
    if (mesh.is_simplex(cell))
      continue;
    const auto worse_half = [&](std::size_t corner) {
      const double a = corner_sine(mesh, cell, corner), b = corner_sine(mesh, cell, corner + 2);
      return a * b;
    };
    const std::size_t first = worse_half(1) >= worse_half(0) ? 0 : 1;
    const auto v = [&](std::size_t corner) { return cell.vertices[(first + corner) % 4]; };
    mesh.cells[i].vertices = {v(0), v(1), v(2)};
    mesh.cells.emplace_back(cell).vertices = {v(0), v(2), v(3)};
  }
}

/// Each quadrilateral face is cut through its first vertex, in an order that all cells agree on. A
/// cell is then a fan of tetrahedra from its own first vertex (Dompierre and others, 1999).
class SolidSplitter {
public:
  SolidSplitter(Mesh &mesh, const double extent, const std::vector<FaceKey> &foreign_edges)
      : mesh(mesh), grain(1e-9 * extent), given_edges(foreign_edges.begin(), foreign_edges.end()) {
    std::vector<bool> is_involved(mesh.vertices.size());
    for (const MeshCell &cell : mesh.cells)
      for (const unsigned int v : cell.vertices)
        is_involved[v] = is_involved[v] || !mesh.is_simplex(cell);
    for (const MeshCell &cell : mesh.cells)
      for (const unsigned int a : cell.vertices)
        for (const unsigned int b : cell.vertices)
          if (mesh.is_simplex(cell) && a < b && is_involved[a] && is_involved[b])
            given_edges.insert(edge_key(a, b));
    for (const std::vector<FaceKey> &faces : mesh.boundary_faces)
      for (const FaceKey &face : faces)
        if (face[3] != no_vertex)
          halves[face];
  }

  void split() {
    for (MeshCell &cell : std::exchange(mesh.cells, {}))
      if (mesh.is_simplex(cell))
        mesh.cells.push_back(std::move(cell));
      else
        split(cell);
    for (std::vector<FaceKey> &faces : mesh.boundary_faces)
      for (const FaceKey &face : std::exchange(faces, {}))
        if (face[3] == no_vertex || halves[face].empty())
          faces.push_back(face);
        else
          faces.insert(faces.end(), halves[face].begin(), halves[face].end());
  }

private:
  using Triangle = std::array<unsigned int, 3>;

  /// By position, so that the file's format and partitions do not change the result.
  unsigned int first_of(const std::vector<unsigned int> &vertices) const {
    const auto rank = [&](unsigned int v) {
      const Position &x = mesh.vertices[v];
      return std::tuple(std::rint(x[0] / grain), std::rint(x[1] / grain), std::rint(x[2] / grain),
                        v);
    };
    return *std::min_element(vertices.begin(), vertices.end(),
                             [&](unsigned int a, unsigned int b) { return rank(a) < rank(b); });
  }

  /// Tetrahedra that lie against the face have chosen its diagonal already.
  std::array<Triangle, 2> halve(std::vector<unsigned int> v) {
    std::rotate(v.begin(), std::find(v.begin(), v.end(), first_of(v)), v.end());
    if (given_edges.count(edge_key(v[1], v[3])) != 0)
      std::rotate(v.begin(), v.begin() + 1, v.end());
    else if (given_edges.count(edge_key(v[0], v[2])) == 0)
      bend_diagonal(v);
    if (const auto found = halves.find(face_key(v)); found != halves.end())
      found->second = {face_key({v[0], v[1], v[2]}), face_key({v[0], v[2], v[3]})};
    return {{{v[0], v[1], v[2]}, {v[0], v[2], v[3]}}};
  }

  /// Lifts the diagonal from `v[0]` onto the surface that the face's curved edges span.
  void bend_diagonal(const std::vector<unsigned int> &v) {
    Xyz bulge;
    for (std::size_t i = 0; i < 4; ++i)
      bulge = bulge + 0.5 * bulge_of(mesh, v[i], v[(i + 1) % 4]);
    if (norm(bulge) == 0)
      return;
    const auto at = [&](std::size_t i) { return vertex(mesh, v[i]); };
    const Xyz normal = outward_normal(mesh, {v, 0}, {0, 1, 2, 3});
    const double warp = dot(normal, at(1) + at(3) - at(0) - at(2)) / 4;
    bend_edge(mesh, v[0], v[2], (0.5 * (at(0) + at(2)) + bulge + warp * normal).entries);
  }

  /// The diagonal through a hexahedron follows the mean of its edges, each of which two faces have.
  void bend_inner_diagonal(const MeshCell &cell, const unsigned int apex) {
    const std::vector<unsigned int> &v = cell.vertices;
    Xyz bulge;
    for (const Corners &side : sides_of(3, 8))
      for (std::size_t i = 0; i < 4; ++i)
        bulge = bulge + 0.125 * bulge_of(mesh, v[side[i]], v[side[(i + 1) % 4]]);
    const std::size_t corner = std::find(v.begin(), v.end(), apex) - v.begin();
    const unsigned int opposite = v[corner ^ 6U];
    bend_edge(mesh, apex, opposite,
              (0.5 * (vertex(mesh, apex) + vertex(mesh, opposite)) + bulge).entries);
  }

  /// Adds the tetrahedra from `apex` to the triangles that lack it, unless one is flat or inverted.
  bool add_fan(const unsigned int apex, const std::vector<Triangle> &triangles,
               const MeshCell &cell) {
    std::vector<MeshCell> fan;
    std::vector<double> volumes;
    double total = 0;
    for (const auto &[a, b, c] : triangles) {
      if (a == apex || b == apex || c == apex)
        continue;
      const auto edge = [&](unsigned int end) { return vertex(mesh, end) - vertex(mesh, apex); };
      total += volumes.emplace_back(dot(edge(a), cross(edge(b), edge(c))));
      fan.push_back({{apex, a, b, c}, cell.region, cell.ghost_of, cell.number});
    }
    constexpr double least_share = 1e-3;
    if (fan.empty() || !std::all_of(volumes.begin(), volumes.end(),
                                    [&](double volume) { return volume / total > least_share; }))
      return false;
    std::move(fan.begin(), fan.end(), std::back_inserter(mesh.cells));
    return true;
  }

  void split(const MeshCell &cell) {
    const unsigned int apex = first_of(cell.vertices);
    bool suits_faces = true;
    std::vector<Triangle> triangles;
    for (const Corners &side : sides_of(3, cell.vertices.size())) {
      std::vector<unsigned int> v;
      for (const unsigned int corner : side)
        v.push_back(cell.vertices[corner]);
      if (v.size() == 3) {
        triangles.push_back({v[0], v[1], v[2]});
        continue;
      }
      const auto [one, other] = halve(v);
      triangles.insert(triangles.end(), {one, other});
      suits_faces = suits_faces && one[1] != apex && other[2] != apex;
    }
    if (suits_faces && add_fan(apex, triangles, cell)) {
      if (cell.vertices.size() == 8 && !mesh.edge_midpoints.empty())
        bend_inner_diagonal(cell, apex);
      return;
    }
    // A new vertex at the centre suits any diagonals, and a more distorted cell.
    Corners all(cell.vertices.size());
    std::iota(all.begin(), all.end(), 0);
    mesh.vertices.push_back(centre_of(mesh, cell, all).entries);
    if (!add_fan(mesh.vertices.size() - 1, triangles, cell))
      throw InputError(fmt::format("{}: a cell of {} is flat or twisted at {}; refine there, or "
                                   "leave out Recombine",
                                   mesh.name, quote(mesh.regions[cell.region].name),
                                   mesh.describe(mesh.vertices.back())));
  }

  Mesh &mesh;
  double grain;
  std::set<FaceKey> given_edges;
  std::map<FaceKey, std::vector<FaceKey>> halves; ///< of the quadrilaterals in boundaries
};

} // namespace

ShapeCounts count_shapes(const Mesh &mesh) {
  ShapeCounts counts;
  for (const MeshCell &cell : mesh.cells)
    ++(mesh.is_simplex(cell)                    ? counts.simplices
       : cell.vertices.size() == 1U << mesh.dim ? counts.boxes
                                                : counts.others);
  return counts;
}

bool needs_splitting(const Mesh &mesh, const ShapeCounts &whole) {
  if (whole.others == 0 && (whole.simplices == 0 || whole.boxes == 0))
    return false;
  if (whole.boxes > 0)
    warn(fmt::format("{0}: it mixes {1} and {2}, so the {2} are split; for {2} alone, set "
                     "Mesh.SubdivisionAlgorithm = {3} in Gmsh",
                     mesh.name, mesh.dim == 2 ? "triangles" : "other cells",
                     mesh.dim == 2 ? "quadrilaterals" : "hexahedra", mesh.dim - 1));
  return true;
}

void split_cells(Mesh &mesh, const double extent, const std::vector<FaceKey> &foreign_edges) {
  mesh.dim == 2 ? split_quadrilaterals(mesh) : SolidSplitter(mesh, extent, foreign_edges).split();
}

} // namespace remanence::internal
