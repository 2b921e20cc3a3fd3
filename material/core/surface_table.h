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

  /// The first function along x at a fixed y, inside one patch. Further points on it are cheap.
  struct Section {
    struct Point {
      double value, d_dx, d2_dx2, d_dy, d2_dxdy;
    };

    double start = 0, end = -1, scale = 0;     ///< in x; by default it holds no point
    std::array<double, order> value{}, d_dy{}; ///< the coefficients of s^i

    bool holds(const double x) const { return x >= start && x <= end; }

    Point operator()(const double x) const {
      const Powers s((x - start) * scale);
      return {sum(value.data(), s.plain), scale * sum(value.data(), s.first),
              scale * scale * sum(value.data(), s.second), sum(d_dy.data(), s.plain),
              scale * sum(d_dy.data(), s.first)};
    }
  };

  Section section(const double x, const double y) const {
    const std::size_t column = interval(x_breaks, x), row = interval(y_breaks, y);
    const double y_scale = 1 / (y_breaks[row + 1] - y_breaks[row]);
    const Powers t((y - y_breaks[row]) * y_scale);
    const Patch &patch = patches[column * (y_breaks.size() - 1) + row];
    Section result;
    result.start = x_breaks[column];
    result.end = x_breaks[column + 1];
    result.scale = 1 / (result.end - result.start);
    for (std::size_t i = 0; i < order; ++i) {
      result.value[i] = sum<n_functions>(patch[i].data(), t.plain);
      result.d_dy[i] = y_scale * sum<n_functions>(patch[i].data(), t.first);
    }
    return result;
  }

private:
  /// The powers of a number and their derivatives. Unlike Horner's rule, sums over these do not
  /// wait for each term in turn.
  struct Powers {
    std::array<double, order> plain{1}, first{}, second{};

    explicit Powers(const double s) {
      plain[1] = s;
      for (std::size_t i = 2; i < order; ++i)
        plain[i] = plain[i / 2] * plain[i - i / 2];
      for (std::size_t i = 1; i < order; ++i) {
        first[i] = static_cast<double>(i) * plain[i - 1];
        second[i] = static_cast<double>(i) * first[i - 1];
      }
    }
  };

  template <std::size_t stride = 1>
  static double sum(const double *const c, const std::array<double, order> &powers) {
    const auto pair = [&](const std::size_t i) {
      return c[i * stride] * powers[i] + c[(i + 4) * stride] * powers[i + 4];
    };
    static_assert(order == 8);
    return (pair(0) + pair(2)) + (pair(1) + pair(3));
  }

  /// A bisection without branches, which could not be predicted.
  static std::size_t interval(const std::vector<double> &breaks, const double at) {
    std::size_t low = 0;
    for (std::size_t n_left = breaks.size() - 1; n_left > 1; n_left -= n_left / 2)
      low += breaks[low + n_left / 2] <= at ? n_left / 2 : 0;
    return low;
  }

  std::vector<double> x_breaks, y_breaks;
  std::vector<Patch> patches;
};

} // namespace remanence::internal
