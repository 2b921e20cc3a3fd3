#include "solver/mesh/straighten.h"

#include "material/core/names.h"
#include "solver/mesh/cell_shape.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// The points of the unit cell whose coordinates are multiples of 1 / n.
std::vector<Xyz> lattice(const int dim, const bool is_simplex, const int n) {
  std::vector<Xyz> points;
  for (int k = 0; k <= (dim == 3 ? n : 0); ++k)
    for (int j = 0; j <= n; ++j)
      for (int i = 0; i <= n && (!is_simplex || i + j + k <= n); ++i)
        points.push_back({{1.0 * i / n, 1.0 * j / n, 1.0 * k / n}});
  return points;
}

/// The weight at `unit` of the node at `node`, in a triangle or quadrilateral of order 2.
double quadratic_weight(const bool is_simplex, const Xyz &node, const Xyz &unit) {
  const auto factor = [](double own, double x) {
    return own == 0 ? 1 : own == 1 ? x * (2 * x - 1) : 2 * x;
  };
  const double weight = factor(node[0], unit[0]) * factor(node[1], unit[1]);
  return is_simplex ? weight * factor(1 - node[0] - node[1], 1 - unit[0] - unit[1])
                    : weight * factor(1 - node[0], 1 - unit[0]) * factor(1 - node[1], 1 - unit[1]);
}

class FoldTest {
public:
  FoldTest(const Mesh &mesh, const bool has_axis)
      : dim(mesh.dim), is_simplex(mesh.is_simplex(mesh.cells[0])), has_axis(has_axis),
        samples(lattice(dim, is_simplex, 4)), nodes(lattice(dim, is_simplex, 2)) {}

  /// The samples lie nearer to the corners than any quadrature point, but not on them: a sound
  /// cell's Jacobian vanishes where two of its edges continue each other, and on the axis.
  bool folds(const CellShape &shape) const {
    if (!is_positive(shape, shape.unit_centre(), 0.95, 0.01))
      return true;
    if (!has_axis)
      return false;
    std::vector<Xyz> squared;
    for (const Xyz &node : nodes) {
      const Xyz point = shape(node);
      squared.push_back({{point[0] * point[0] / 2, point[1], 0}});
    }
    const auto map = [&](const Xyz &unit) {
      Xyz point;
      for (std::size_t i = 0; i < nodes.size(); ++i)
        point = point + quadratic_weight(is_simplex, nodes[i], unit) * (squared[i] - squared[0]);
      return point;
    };
    // A mesh at negative x is refused later, for what it is.
    return shape(shape.unit_centre())[0] > 0 && !is_positive(map, shape.unit_centre(), 0.85, 0);
  }

private:
  /// Whether the Jacobian stays above `least_share` of its largest value, in the unit cell shrunk
  /// to `reach` of its size.
  template <typename Map>
  bool is_positive(const Map &map, const Xyz &centre, const double reach,
                   const double least_share) const {
    double least = HUGE_VAL, most = 0;
    for (const Xyz &sample : samples) {
      const Matrix<3> tangents = tangents_of(map, dim, centre + reach * (sample - centre));
      const double jacobian = dot(tangents[0], cross(tangents[1], tangents[2]));
      least = std::min(least, jacobian);
      most = std::max(most, jacobian);
    }
    return most > 0 && least > least_share * most;
  }

  int dim;
  bool is_simplex, has_axis;
  std::vector<Xyz> samples, nodes;
};

} // namespace

Straightened straighten_folded_cells(Mesh &mesh, const bool has_axis) {
  if (mesh.edge_midpoints.empty())
    return {};
  const FoldTest test(mesh, has_axis);
  const std::vector<bool> is_bent = CellShape::bent_vertices(mesh);
  std::size_t n_straightened = 0;
  std::string first_place;
  // Straightening an edge can fold another cell that has it.
  for (std::vector<bool> is_due = is_bent; std::count(is_due.begin(), is_due.end(), true) > 0;) {
    std::vector<bool> has_changed(is_due.size());
    for (const MeshCell &cell : mesh.cells) {
      const std::vector<unsigned int> &vertices = cell.vertices;
      if (std::none_of(vertices.begin(), vertices.end(), [&](unsigned int v) { return is_due[v]; }))
        continue;
      const CellShape shape(mesh, cell, is_bent);
      if (!shape.is_curved() || !test.folds(shape))
        continue;
      if (n_straightened++ == 0)
        first_place = mesh.describe(shape(shape.unit_centre()).entries) + " in " +
                      quote(mesh.regions[cell.region].name);
      for (const unsigned int a : vertices)
        for (const unsigned int b : vertices)
          if (mesh.edge_midpoints.erase(edge_key(a, b)) != 0)
            has_changed[a] = true;
    }
    is_due = has_changed;
  }
  return {n_straightened, first_place};
}

void warn_of(const Mesh &mesh, const Straightened &straightened) {
  const auto &[n_straightened, first_place] = straightened;
  if (n_straightened > 0)
    warn(fmt::format("{}: {} at {}; to keep the curve, refine there", mesh.name,
                     n_straightened == 1
                         ? "a curved cell would fold over, so it is straightened"
                         : fmt::format("{} curved cells would fold over, so they are straightened, "
                                       "the first",
                                       n_straightened),
                     first_place));
}

} // namespace remanence::internal
