// The geometry of one cell of the mesh as read. In 2D, z is left at zero.
#pragma once

#include "material/core/small_vector.h"
#include "solver/mesh/mesh.h"

#include <algorithm>

namespace remanence::internal {

using Xyz = Vector<3>;

inline Xyz vertex(const Mesh &mesh, const unsigned int number) {
  const Position &x = mesh.vertices[number];
  return {{x[0], x[1], mesh.dim == 3 ? x[2] : 0}};
}

struct Box {
  Position lower = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
  Position upper = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  void add(const Xyz &point);
  void widen(double margin);
  bool holds(const Xyz &point) const;
  double diagonal() const { return norm(Xyz{upper} - Xyz{lower}); }
};

/// Some of a cell's corners, by their positions in the cell.
using Corners = std::vector<unsigned int>;

/// The edges of a 2D cell or the faces of a 3D one, anticlockwise from outside. None if there is no
/// such cell.
const std::vector<Corners> &sides_of(int dim, std::size_t n_corners);

FaceKey key_of(const MeshCell &cell, const Corners &corners);
Xyz centre_of(const Mesh &mesh, const MeshCell &cell, const Corners &corners);
/// Of unit length, for a side with straight edges.
Xyz outward_normal(const Mesh &mesh, const MeshCell &cell, const Corners &side);

/// The sine of the angle at a corner in 2D, positive if the cell runs anticlockwise.
double corner_sine(const Mesh &mesh, const MeshCell &cell, std::size_t corner);

inline FaceKey edge_key(const unsigned int a, const unsigned int b) {
  return {std::min(a, b), std::max(a, b), no_vertex, no_vertex};
}
/// Makes an edge pass through `middle`.
void bend_edge(Mesh &mesh, unsigned int a, unsigned int b, const Position &middle);
/// How far the middle of an edge lies off the straight line.
Xyz bulge_of(const Mesh &mesh, unsigned int a, unsigned int b);

/// The derivatives of a map along the unit axes. They are exact, since ours are quadratic along
/// each.
template <typename Map>
Matrix<3> tangents_of(const Map &map, const int dim, const Xyz &unit) {
  return make_vector<3>([&](int axis) {
    Xyz step;
    step[axis] = 0.5;
    return axis < dim ? map(unit + step) - map(unit - step) : 2.0 * step;
  });
}

/// The solver's map from the unit simplex, square or cube to a cell, curved edges included.
class CellShape {
public:
  /// `is_bent` tells for each vertex whether a curved edge ends there.
  CellShape(const Mesh &mesh, const MeshCell &cell, const std::vector<bool> &is_bent);
  static std::vector<bool> bent_vertices(const Mesh &mesh);

  bool is_curved() const { return !curved_edges.empty(); }
  /// Whether planes bound it.
  bool is_polytope() const { return !is_curved() && n_corners < 8; }

  Xyz unit_corner(unsigned int corner) const;
  Xyz unit_centre() const;
  Xyz operator()(const Xyz &unit) const { return straight(unit) + bulge(unit); }
  /// How far the curved edges move a point.
  Xyz bulge(const Xyz &unit) const;
  /// Holds the whole cell.
  Box box() const;
  /// How far inside a point lies in unit coordinates; negative outside.
  double depth_of(const Xyz &point) const;

private:
  struct CurvedEdge {
    unsigned int a, b;
    Xyz bulge;
  };

  Xyz straight(const Xyz &unit) const;
  double hat(unsigned int corner, const Xyz &unit) const;
  double edge_weight(const CurvedEdge &edge, const Xyz &unit) const;

  int dim;
  unsigned int n_corners;
  bool is_simplex;
  std::array<Xyz, 8> corners;
  std::vector<CurvedEdge> curved_edges;
};

} // namespace remanence::internal
