#include "app/solve/slice.h"

#include "parallel/collective.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

/// Where the plane crosses the cell's edges, in order round their centre.
std::vector<Position> cut(const CellField &cell, const int normal, const double level) {
  const int u = normal == 0 ? 1 : 0, v = normal == 2 ? 1 : 2;
  std::vector<Position> corners;
  Position sum{};
  for (std::size_t a = 0; a < cell.vertices.size(); ++a)
    for (std::size_t b = 0; b < a; ++b) {
      const Position &p = cell.vertices[a], &q = cell.vertices[b];
      if (!is_edge(a, b, cell.vertices.size()) || (p[normal] < level) == (q[normal] < level))
        continue;
      const double share = (level - p[normal]) / (q[normal] - p[normal]);
      corners.push_back({p[u] + share * (q[u] - p[u]), p[v] + share * (q[v] - p[v]), 0});
      sum = {sum[0] + corners.back()[0], sum[1] + corners.back()[1], 0};
    }
  const auto n = static_cast<double>(corners.size());
  const auto angle = [&](const Position &at) {
    return std::atan2(at[1] - sum[1] / n, at[0] - sum[0] / n);
  };
  std::sort(corners.begin(), corners.end(),
            [&](const Position &a, const Position &b) { return angle(a) < angle(b); });
  return corners;
}

} // namespace

Slice slice_through_magnets(const Model &model, const std::vector<CellField> &cells,
                            MPI_Comm communicator) {
  const bool all_count = std::all_of(model.regions.begin(), model.regions.end(),
                                     [](const Region &region) { return region.is_vacuum; });
  std::vector<double> reach(6, -HUGE_VAL); // downwards, then upwards
  for (const CellField &cell : cells)
    for (const Position &vertex : cell.vertices)
      for (int i = 0; i < 3 && (all_count || !model.regions[cell.region].is_vacuum); ++i) {
        reach[i] = std::max(reach[i], -vertex[i]);
        reach[3 + i] = std::max(reach[3 + i], vertex[i]);
      }
  reduce(communicator, MPI_MAX, reach);
  int normal = 1;
  for (const int i : {0, 2})
    if (reach[i] + reach[3 + i] < 0.99 * (reach[normal] + reach[3 + normal]))
      normal = i;
  // A half model has its middle at the plane of symmetry.
  const double level =
      -reach[normal] + (std::abs(reach[normal]) < 1e-6 * reach[3 + normal] ? 0.05 : 0.499) *
                           (reach[normal] + reach[3 + normal]);

  Slice slice{{}, fmt::format(", in the plane {} = {:.3g} m", "xyz"[normal], level)};
  for (const CellField &cell : cells) {
    const std::vector<Position> corners = cut(cell, normal, level);
    for (std::size_t i = 2; i < corners.size(); ++i) {
      CellField &triangle = slice.triangles.emplace_back(cell);
      triangle.vertices = {corners[0], corners[i - 1], corners[i]};
      triangle.potential = {0, 0, 0};
    }
  }
  return slice;
}

} // namespace remanence::internal
