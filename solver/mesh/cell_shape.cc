#include "solver/mesh/cell_shape.h"

namespace remanence::internal {

void Box::add(const Xyz &point) {
  for (int i = 0; i < 3; ++i) {
    lower[i] = std::min(lower[i], point[i]);
    upper[i] = std::max(upper[i], point[i]);
  }
}

void Box::widen(const double margin) {
  for (int i = 0; i < 3; ++i) {
    lower[i] -= margin;
    upper[i] += margin;
  }
}

bool Box::holds(const Xyz &point) const {
  for (int i = 0; i < 3; ++i)
    if (point[i] < lower[i] || point[i] > upper[i])
      return false;
  return true;
}

const std::vector<Corners> &sides_of(const int dim, const std::size_t n_corners) {
  static const std::vector<Corners> none,
      triangle = {{0, 1}, {1, 2}, {2, 0}}, quadrilateral = {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
      tetrahedron = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}},
      pyramid = {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}},
      prism = {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}},
      hexahedron = {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4},
                    {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};
  if (dim == 2)
    return n_corners == 3 ? triangle : n_corners == 4 ? quadrilateral : none;
  return n_corners == 4   ? tetrahedron
         : n_corners == 5 ? pyramid
         : n_corners == 6 ? prism
         : n_corners == 8 ? hexahedron
                          : none;
}

FaceKey key_of(const MeshCell &cell, const Corners &corners) {
  FaceKey key{no_vertex, no_vertex, no_vertex, no_vertex};
  for (std::size_t i = 0; i < corners.size(); ++i)
    key[i] = cell.vertices[corners[i]];
  std::sort(key.begin(), key.end());
  return key;
}

Xyz centre_of(const Mesh &mesh, const MeshCell &cell, const Corners &corners) {
  Xyz sum;
  for (const unsigned int corner : corners)
    sum = sum + vertex(mesh, cell.vertices[corner]);
  return 1 / static_cast<double>(corners.size()) * sum;
}

Xyz outward_normal(const Mesh &mesh, const MeshCell &cell, const Corners &side) {
  const auto at = [&](std::size_t i) { return vertex(mesh, cell.vertices[side[i % side.size()]]); };
  const Xyz normal =
      mesh.dim == 2 ? cross(at(1) - at(0), Xyz{{0, 0, 1}}) : cross(at(2) - at(0), at(3) - at(1));
  return 1 / norm(normal) * normal;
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

void bend_edge(Mesh &mesh, const unsigned int a, const unsigned int b, const Position &middle) {
  const Xyz start{mesh.vertices[a]}, end{mesh.vertices[b]};
  if (!(norm(Xyz{middle} - 0.5 * (start + end)) <= 1e-9 * norm(end - start)))
    mesh.edge_midpoints[edge_key(a, b)] = middle;
}

Xyz bulge_of(const Mesh &mesh, const unsigned int a, const unsigned int b) {
  const auto found = mesh.edge_midpoints.find(edge_key(a, b));
  if (found == mesh.edge_midpoints.end())
    return {};
  Xyz bulge = Xyz{found->second} - 0.5 * (vertex(mesh, a) + vertex(mesh, b));
  if (mesh.dim == 2)
    bulge[2] = 0;
  return bulge;
}

CellShape::CellShape(const Mesh &mesh, const MeshCell &cell, const std::vector<bool> &is_bent)
    : dim(mesh.dim), n_corners(cell.vertices.size()), is_simplex(mesh.is_simplex(cell)) {
  const std::vector<unsigned int> &v = cell.vertices;
  for (unsigned int a = 0; a < n_corners; ++a) {
    corners[a] = vertex(mesh, v[a]);
    for (unsigned int b = 0; is_bent[v[a]] && b < a; ++b)
      if (const Xyz bulge = is_bent[v[b]] ? bulge_of(mesh, v[a], v[b]) : Xyz(); norm(bulge) != 0)
        curved_edges.push_back({a, b, bulge});
  }
}

std::vector<bool> CellShape::bent_vertices(const Mesh &mesh) {
  std::vector<bool> is_bent(mesh.vertices.size());
  for (const auto &[edge, middle] : mesh.edge_midpoints)
    is_bent[edge[0]] = is_bent[edge[1]] = true;
  return is_bent;
}

Xyz CellShape::unit_corner(const unsigned int corner) const {
  static constexpr std::array<Position, 8> of_cube = {
      {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}};
  return {of_cube[is_simplex && corner > 1 ? corner + 1 : corner]};
}

Xyz CellShape::unit_centre() const {
  return make_vector<3>([&](int i) { return i >= dim ? 0 : 1.0 / (is_simplex ? dim + 1 : 2); });
}

double CellShape::hat(const unsigned int corner, const Xyz &unit) const {
  if (is_simplex)
    return corner == 0 ? 1 - unit[0] - unit[1] - unit[2] : unit.entries[corner - 1];
  const Xyz own = unit_corner(corner);
  double weight = 1;
  for (int i = 0; i < dim; ++i)
    weight *= own[i] > 0 ? unit[i] : 1 - unit[i];
  return weight;
}

double CellShape::edge_weight(const CurvedEdge &edge, const Xyz &unit) const {
  if (is_simplex)
    return 4 * hat(edge.a, unit) * hat(edge.b, unit);
  const Xyz start = unit_corner(edge.a), along = unit_corner(edge.b) - start;
  return 4 * hat(edge.a, unit) * dot(along, unit - start);
}

Xyz CellShape::straight(const Xyz &unit) const {
  Xyz point = corners[0];
  for (unsigned int corner = 1; corner < n_corners; ++corner)
    point = point + hat(corner, unit) * (corners[corner] - corners[0]);
  return point;
}

Xyz CellShape::bulge(const Xyz &unit) const {
  Xyz sum;
  for (const CurvedEdge &edge : curved_edges)
    sum = sum + edge_weight(edge, unit) * edge.bulge;
  return sum;
}

Box CellShape::box() const {
  Box box;
  for (unsigned int corner = 0; corner < n_corners; ++corner)
    box.add(corners[corner]);
  double margin = 1e-8 * box.diagonal(); // for rounding
  for (const CurvedEdge &edge : curved_edges)
    margin += norm(edge.bulge);
  box.widen(margin);
  return box;
}

double CellShape::depth_of(const Xyz &point) const {
  Xyz unit = unit_centre();
  for (int iteration = 0; iteration < 12 && norm(unit) < 10; ++iteration) {
    const Xyz step =
        apply(inverse(transpose(tangents_of(*this, dim, unit))), point - (*this)(unit));
    unit = unit + step;
    if (norm(step) < 1e-6) {
      double depth = is_simplex ? hat(0, unit) : 1;
      for (int i = 0; i < dim; ++i)
        depth = std::min({depth, unit[i], 1 - unit[i]});
      return depth;
    }
  }
  return -1;
}

} // namespace remanence::internal
