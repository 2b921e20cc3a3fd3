#include "solver/mesh/mesh_checks.h"

#include "material/core/names.h"
#include "solver/mesh/joints.h"
#include "solver/mesh/sides.h"
#include "solver/mesh/split_cells.h"
#include "solver/mesh/straighten.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

[[noreturn]] void fail_at(const Mesh &mesh, const unsigned int vertex, const std::string &cause,
                          const std::string &remedy) {
  throw InputError(fmt::format("{}: {} at {}; {}", mesh.name, cause,
                               mesh.describe(mesh.vertices[vertex]), remedy));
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

/// A hexahedron that is folded whichever way it is turned is refused when its map is built.
void orient_solids(Mesh &mesh) {
  for (MeshCell &cell : mesh.cells) {
    std::vector<unsigned int> &v = cell.vertices;
    const std::size_t base = v.size() == 8 ? 4 : 3;
    const auto edge = [&](std::size_t end) { return vertex(mesh, v[end]) - vertex(mesh, v[0]); };
    const double volume = dot(cross(edge(1), edge(base - 1)), edge(base));
    if (mesh.is_simplex(cell) &&
        std::abs(volume) <= 1e-14 * norm(edge(1)) * norm(edge(2)) * norm(edge(3)))
      fail_at(mesh, v[0], "a cell of " + quote(mesh.regions[cell.region].name) + " is flat",
              "refine there, or set Mesh.Optimize = 1 in Gmsh");
    if (volume > 0)
      continue;
    std::swap(v[1], v[base - 1]);
    if (v.size() == 8)
      std::swap(v[5], v[7]);
  }
}

} // namespace

void check_coordinates(const Mesh &mesh, const double z, const double extent) {
  for (unsigned int v = 0; v < mesh.vertices.size(); ++v)
    if (!std::isfinite(mesh.vertices[v][0] + mesh.vertices[v][1] + mesh.vertices[v][2]))
      fail_at(mesh, v, "a node has no finite position", "save the mesh again");
  for (const auto &[edge, middle] : mesh.edge_midpoints)
    if (!std::isfinite(middle[0] + middle[1] + middle[2]))
      fail_at(mesh, edge[0], "a node has no finite position on the edge", "save the mesh again");
  for (unsigned int v = 0; mesh.dim == 2 && v < mesh.vertices.size(); ++v)
    if (std::abs(mesh.vertices[v][2] - z) > 1e-9 * extent)
      fail_at(mesh, v, "the mesh leaves the x-y plane", "draw the cross-section at z = 0");
}

void orient_cells(Mesh &mesh) {
  mesh.dim == 2 ? orient(mesh) : orient_solids(mesh);
}

Box box_round(const Mesh &mesh) {
  Box box;
  for (const Position &vertex : mesh.vertices)
    box.add({vertex});
  return box;
}

double extent(const Box &box) {
  const auto &[lower, upper] = box;
  return std::hypot(upper[0] - lower[0], upper[1] - lower[1], upper[2] - lower[2]);
}

std::vector<FaceKey> outer_faces(const Mesh &mesh) {
  std::vector<FaceKey> faces;
  for (const Side &side : outer_sides(mesh, [](unsigned int, unsigned int) {}))
    faces.push_back(key_of(mesh.cells[side.cell], corners_of(mesh, side)));
  return faces;
}

void repair(Mesh &mesh, const bool has_axis) {
  const double size = extent(box_round(mesh));
  check_coordinates(mesh, mesh.vertices.at(0)[2], size);
  if (needs_splitting(mesh, count_shapes(mesh)))
    split_cells(mesh, size, {});
  orient_cells(mesh);
  warn_of(mesh, straighten_folded_cells(mesh, has_axis));
}

void repair_and_check(Mesh &mesh, const bool has_axis) {
  repair(mesh, has_axis);
  check_joined(mesh);
}

} // namespace remanence::internal
