#include "plugin/mesh/mesh_checks.h"

#include "material/core/names.h"
#include "material/core/small_vector.h"

#include <remanence/diagnostics.h>

#include <boost/pending/disjoint_sets.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace remanence::internal {
namespace {

const std::string joining_remedy =
    "make neighbours share their boundary: use BooleanFragments or Coherence in Gmsh";

[[noreturn]] void fail_at(const Mesh &mesh, const unsigned int vertex, const std::string &cause,
                          const std::string &remedy) {
  throw InputError(fmt::format("{}: {} at {}; {}", mesh.name, cause,
                               mesh.describe(mesh.vertices[vertex]), remedy));
}

void check_coordinates(const Mesh &mesh) {
  for (unsigned int v = 0; v < mesh.vertices.size(); ++v)
    if (!std::isfinite(mesh.vertices[v][0] + mesh.vertices[v][1] + mesh.vertices[v][2]))
      fail_at(mesh, v, "a node has no finite position", "save the mesh again");
  const double tolerance = 1e-9 * extent(mesh);
  for (unsigned int v = 0; mesh.dim == 2 && v < mesh.vertices.size(); ++v)
    if (std::abs(mesh.vertices[v][2] - mesh.vertices[0][2]) > tolerance)
      fail_at(mesh, v, "the mesh leaves the x-y plane", "draw the cross-section at z = 0");
}

/// The sine of the angle at a corner, positive if the cell runs anticlockwise.
double corner_sine(const Mesh &mesh, const MeshCell &cell, const std::size_t corner) {
  const auto at = [&](std::size_t offset) {
    return mesh.vertices[cell.vertices[(corner + offset) % cell.vertices.size()]];
  };
  const Position here = at(0), next = at(1), last = at(cell.vertices.size() - 1);
  const double ax = next[0] - here[0], ay = next[1] - here[1];
  const double bx = last[0] - here[0], by = last[1] - here[1];
  return (ax * by - ay * bx) / (std::hypot(ax, ay) * std::hypot(bx, by));
}

/// Cuts each quadrilateral through its flattest or re-entrant corner.
void split_mixed_cells(Mesh &mesh) {
  const auto n_simplices =
      std::count_if(mesh.cells.begin(), mesh.cells.end(),
                    [&](const MeshCell &cell) { return mesh.is_simplex(cell); });
  const std::size_t n_cells = mesh.cells.size();
  if (n_simplices == 0 || static_cast<std::size_t>(n_simplices) == n_cells)
    return;
  if (mesh.dim == 3)
    throw InputError(mesh.name + ": it mixes tetrahedra and hexahedra; use one kind, for example "
                                 "by Mesh.SubdivisionAlgorithm = 2");
  warn(mesh.name + ": it mixes triangles and quadrilaterals, so the quadrilaterals are split; for "
                   "quadrilaterals alone, set Mesh.SubdivisionAlgorithm = 1 in Gmsh");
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
    mesh.cells.push_back({{v(0), v(2), v(3)}, cell.region});
  }
}

void orient(Mesh &mesh) {
  for (MeshCell &cell : mesh.cells) {
    if (corner_sine(mesh, cell, 0) < 0)
      std::reverse(cell.vertices.begin() + 1, cell.vertices.end());
    for (std::size_t corner = 0; corner < cell.vertices.size(); ++corner)
      if (!(corner_sine(mesh, cell, corner) > (mesh.is_simplex(cell) ? 1e-12 : -1e-9)))
        fail_at(mesh, cell.vertices[corner],
                "a cell of " + quote(mesh.regions[cell.region].name) + " is flat or not convex",
                "refine there, or leave out Recombine");
  }
}

/// A cell that is flat or folded whichever way it is turned is refused when its map is built.
void orient_solids(Mesh &mesh) {
  for (MeshCell &cell : mesh.cells) {
    std::vector<unsigned int> &v = cell.vertices;
    const std::size_t base = v.size() == 8 ? 4 : 3;
    const auto edge = [&](std::size_t end) {
      return make_vector<3>(
          [&](int i) { return mesh.vertices[v[end]][i] - mesh.vertices[v[0]][i]; });
    };
    if (dot(cross(edge(1), edge(base - 1)), edge(base)) > 0)
      continue;
    std::swap(v[1], v[base - 1]);
    if (v.size() == 8)
      std::swap(v[5], v[7]);
  }
}

void check_connected(const Mesh &mesh) {
  boost::disjoint_sets_with_storage<> pieces(mesh.vertices.size());
  for (const MeshCell &cell : mesh.cells)
    for (const unsigned int vertex : cell.vertices)
      pieces.union_set(vertex, cell.vertices[0]);
  const MeshCell &first = mesh.cells[0];
  for (const MeshCell &cell : mesh.cells)
    if (pieces.find_set(cell.vertices[0]) != pieces.find_set(first.vertices[0]))
      fail_at(mesh, cell.vertices[0],
              fmt::format("{} is not joined to {}", quote(mesh.regions[cell.region].name),
                          quote(mesh.regions[first.region].name)),
              "mesh the air between them, and " + joining_remedy);
}

/// Two nodes in one place are a crack, which flux could not cross.
void check_no_crack(const Mesh &mesh) {
  std::set<unsigned int> outer_vertices;
  for (const FaceKey &face : outer_faces(mesh))
    outer_vertices.insert(face.begin(), std::find(face.begin(), face.end(), no_vertex));
  const double grain = 1e-11 * extent(mesh);
  std::set<Position> taken;
  for (const unsigned int vertex : outer_vertices) {
    Position rounded = mesh.vertices[vertex];
    for (double &x : rounded)
      x = std::round(x / grain);
    if (!taken.insert(rounded).second)
      fail_at(mesh, vertex, "two nodes coincide", joining_remedy);
  }
}

} // namespace

double extent(const Mesh &mesh) {
  Position lower = mesh.vertices.at(0), upper = lower;
  for (const Position &vertex : mesh.vertices)
    for (std::size_t i = 0; i < vertex.size(); ++i) {
      lower[i] = std::min(lower[i], vertex[i]);
      upper[i] = std::max(upper[i], vertex[i]);
    }
  return std::hypot(upper[0] - lower[0], upper[1] - lower[1], upper[2] - lower[2]);
}

std::vector<FaceKey> outer_faces(const Mesh &mesh) {
  std::vector<FaceKey> all, outer;
  for (const MeshCell &cell : mesh.cells)
    for (const FaceKey &face : mesh.faces(cell))
      all.push_back(face);
  std::sort(all.begin(), all.end());
  for (std::size_t i = 0; i < all.size(); ++i)
    if (i + 2 < all.size() && all[i] == all[i + 2])
      fail_at(mesh, all[i][0], "cells overlap",
              "cut the inner part out of the outer, and " + joining_remedy);
    else if (i + 1 < all.size() && all[i] == all[i + 1])
      ++i;
    else
      outer.push_back(all[i]);
  return outer;
}

void repair_and_check(Mesh &mesh) {
  check_coordinates(mesh);
  split_mixed_cells(mesh);
  mesh.dim == 2 ? orient(mesh) : orient_solids(mesh);
  check_connected(mesh);
  check_no_crack(mesh);
}

} // namespace remanence::internal
