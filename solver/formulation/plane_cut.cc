#include "solver/formulation/plane_cut.h"

#include <map>

namespace remanence::internal {
namespace {

/// A point of the cut, in the mesh and in the reference cell.
struct Corner {
  Vector<3> real, unit;

  Corner towards(const Corner &other, const double share) const {
    return {real + share * (other.real - real), unit + share * (other.unit - unit)};
  }
};

using Polygon = std::vector<Corner>;

/// The part in which `side` times coordinate `axis` is at least `side` times `bound`.
Polygon clipped(const Polygon &polygon, const int axis, const double bound, const double side) {
  Polygon result;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Corner &here = polygon[i], &next = polygon[(i + 1) % polygon.size()];
    const double a = side * (here.real[axis] - bound), b = side * (next.real[axis] - bound);
    if (a >= 0)
      result.push_back(here);
    if ((a < 0) != (b < 0))
      result.push_back(here.towards(next, a / (a - b)));
  }
  return result;
}

/// Where a tetrahedron with these heights at its corners has the height zero.
Polygon level_set(const std::array<Corner, 4> &corners, const std::array<double, 4> &heights) {
  Polygon polygon;
  for (std::size_t a = 0; a < 4; ++a) {
    if (heights[a] == 0)
      polygon.push_back(corners[a]);
    for (std::size_t b = 0; heights[a] < 0 && b < 4; ++b)
      if (heights[b] > 0)
        polygon.push_back(corners[a].towards(corners[b], heights[a] / (heights[a] - heights[b])));
  }
  if (polygon.size() == 4)
    std::swap(polygon[2], polygon[3]); // from row by row to once round
  return polygon;
}

} // namespace

Lattice::Lattice(const bool is_simplex, const int n) {
  using Index = std::array<int, 3>;
  std::map<Index, std::size_t> numbers;
  const auto number_of = [&](const Index &index) {
    const auto [entry, is_new] = numbers.emplace(index, points.size());
    const auto [x, y, z] = make_array<3>([&](int i) { return static_cast<double>(index[i]) / n; });
    if (is_new)
      points.push_back(is_simplex ? Position{x - y, y - z, z} : Position{x, y, z});
    return entry->second;
  };
  // Each cube holds six tetrahedra, one for each order in which a path can take the three axes.
  // Those with x >= y >= z fill a tetrahedron, which is sheared into the reference one.
  for (int cube = 0; cube < n * n * n; ++cube) {
    Index axes = {0, 1, 2};
    do {
      std::array<Index, 4> path = {Index{cube % n, cube / n % n, cube / (n * n)}};
      for (int step = 0; step < 3; ++step)
        ++(path[step + 1] = path[step])[axes[step]];
      if (!is_simplex || std::all_of(path.begin(), path.end(), [](const Index &index) {
            return std::is_sorted(index.rbegin(), index.rend());
          }))
        tetrahedra.push_back(make_array<4>([&](int i) { return number_of(path[i]); }));
    } while (std::next_permutation(axes.begin(), axes.end()));
  }
}

Rectangle::Rectangle(const Span &corners, const double tolerance)
    : low(make_array<3>([&](int i) { return std::min(corners.from[i], corners.to[i]); })),
      high(make_array<3>([&](int i) { return std::max(corners.from[i], corners.to[i]); })),
      tolerance(tolerance) {
  while (low[normal] != high[normal])
    ++normal;
}

double Rectangle::area() const {
  const int u = (normal + 1) % 3, v = (normal + 2) % 3;
  return (high[u] - low[u]) * (high[v] - low[v]);
}

double Rectangle::height_of(const Position &point) const {
  const double height = point[normal] - low[normal];
  return std::abs(height) <= tolerance ? 0 : height;
}

bool Rectangle::meets(const Position &box_low, const Position &box_high) const {
  for (int i = 0; i < 3; ++i)
    if (box_low[i] > high[i] + tolerance || box_high[i] < low[i] - tolerance)
      return false;
  return true;
}

Cut Rectangle::cut(const Lattice &lattice, const std::vector<Position> &mapped,
                   const double face_share) const {
  Cut result;
  for (const auto &vertices : lattice.tetrahedra) {
    const auto heights = make_array<4>([&](int i) { return height_of(mapped[vertices[i]]); });
    const auto [lowest, highest] = std::minmax_element(heights.begin(), heights.end());
    if (*lowest > 0 || *highest < 0)
      continue;
    const auto corner = [&](int i) {
      return Corner{{mapped[vertices[i]]}, {lattice.points[vertices[i]]}};
    };
    Polygon polygon = level_set(make_array<4>(corner), heights);
    for (const int axis : {(normal + 1) % 3, (normal + 2) % 3})
      polygon = clipped(clipped(polygon, axis, low[axis], 1), axis, high[axis], -1);
    const double share = *lowest < 0 && *highest > 0 ? 1 : face_share;
    for (std::size_t i = 2; i < polygon.size(); ++i) {
      const Corner &a = polygon[0], &b = polygon[i - 1], &c = polygon[i];
      const double area = share * norm(cross(b.real - a.real, c.real - a.real)) / 2;
      result.area += area;
      result.moment = result.moment + (area / 3) * (a.unit + b.unit + c.unit);
    }
  }
  return result;
}

} // namespace remanence::internal
