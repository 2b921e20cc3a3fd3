// Smooth functions of two variables, tabulated as polynomial patches on a grid that refines itself.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <vector>

namespace remanence::internal {

struct SurfaceSample {
  double value = 0;
  double d_dx = 0;
  double d_dy = 0;
};

/// Neighbouring patches share their edge nodes, so the table is continuous. Where a function is
/// exactly zero along the lower edge of the grid, it keeps its relative precision near that edge.
template <std::size_t n_functions>
class SurfaceTable {
public:
  using Function = std::function<std::array<double, n_functions>(double x, double y)>;

  /// The rising break points must include every kink. Intervals are halved until the last
  /// Chebyshev coefficients fall below `tolerance`.
  SurfaceTable(const Function &function, std::vector<double> x_breaks, std::vector<double> y_breaks,
               double tolerance);

  /// The point must lie in the grid.
  std::array<SurfaceSample, n_functions> operator()(const double x, const double y) const {
    const std::size_t column = interval(x_breaks, x), row = interval(y_breaks, y);
    const double x_scale = 1 / (x_breaks[column + 1] - x_breaks[column]);
    const double y_scale = 1 / (y_breaks[row + 1] - y_breaks[row]);
    const double s = (x - x_breaks[column]) * x_scale, t = (y - y_breaks[row]) * y_scale;
    const Patch &patch = patches[column * (y_breaks.size() - 1) + row];

    Line value = patch[order - 1], slope{};
    for (std::size_t i = order - 1; i-- > 0;)
      for (std::size_t j = 0; j < value.size(); ++j) {
        slope[j] = slope[j] * s + value[j];
        value[j] = value[j] * s + patch[i][j];
      }
    std::array<SurfaceSample, n_functions> result{};
    for (std::size_t j = order; j-- > 0;)
      for (std::size_t f = 0; f < n_functions; ++f) {
        result[f].d_dy = result[f].d_dy * t + result[f].value * y_scale;
        result[f].value = result[f].value * t + value[j * n_functions + f];
        result[f].d_dx = result[f].d_dx * t + slope[j * n_functions + f] * x_scale;
      }
    return result;
  }

  static constexpr std::size_t order = 8;
  using Line = std::array<double, order * n_functions>;
  /// Entry [i][j * n_functions + f] multiplies s^i t^j, with s and t from 0 to 1 across the patch.
  using Patch = std::array<Line, order>;

private:
  static std::size_t interval(const std::vector<double> &breaks, const double at) {
    return std::upper_bound(breaks.begin() + 1, breaks.end() - 1, at) - breaks.begin() - 1;
  }

  std::vector<double> x_breaks, y_breaks;
  std::vector<Patch> patches;
};

} // namespace remanence::internal
