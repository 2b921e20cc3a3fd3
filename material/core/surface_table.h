// Smooth functions of two variables, tabulated as polynomial patches on a grid that refines itself.
#pragma once

#include <remanence/internal/lanes.h>

#include <algorithm>
#include <array>
#include <functional>
#include <vector>

namespace remanence::internal {

template <typename Real>
struct SurfaceSampleOf {
  Real value = 0;
  Real d_dx = 0;
  Real d_dy = 0;
};

using SurfaceSample = SurfaceSampleOf<double>;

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

  /// The same at a point in each lane. The lanes first run along the coefficients of one point's
  /// patch, which lie side by side, and then across the points.
  template <typename Real>
  std::array<SurfaceSampleOf<Real>, n_functions> in_lanes(const Real &x, const Real &y) const {
    if constexpr (is_scalar<Real>) {
      return (*this)(x, y);
    } else {
      const Cells<Real> columns(x_breaks, x), rows(y_breaks, y);
      const Lanes<Real> s = to_lanes(columns.place);
      std::array<Line, n_lanes<Real>> values, slopes;
      for (std::size_t lane = 0; lane < n_lanes<Real>; ++lane) {
        const Patch &patch =
            patches[columns.index[lane] * (y_breaks.size() - 1) + rows.index[lane]];
        for (std::size_t j = 0; j < order * n_functions; j += n_lanes<Real>) {
          Real slope = load_lanes<Real>(&patch[order - 1][j]);
          Real value = slope * s[lane] + load_lanes<Real>(&patch[order - 2][j]);
          for (std::size_t i = order - 2; i-- > 0;) {
            slope = slope * s[lane] + value;
            value = value * s[lane] + load_lanes<Real>(&patch[i][j]);
          }
          store_lanes(value, &values[lane][j]);
          store_lanes(slope, &slopes[lane][j]);
        }
      }
      return make_array<n_functions>([&](const int f) {
        SurfaceSampleOf<Real> sum;
        for (std::size_t j = order; j-- > 0;) {
          const auto term = [&](const auto &lines) {
            return from_lanes<Real>([&](int lane) { return lines[lane][j * n_functions + f]; });
          };
          sum.d_dy = sum.d_dy * rows.place + sum.value;
          sum.value = sum.value * rows.place + term(values);
          sum.d_dx = sum.d_dx * rows.place + term(slopes);
        }
        return SurfaceSampleOf<Real>{sum.value, sum.d_dx * columns.scale, sum.d_dy * rows.scale};
      });
    }
  }

  static constexpr std::size_t order = 8;
  using Terms = std::array<double, order>;
  using Line = std::array<double, order * n_functions>;
  /// Entry [i][j * n_functions + f] multiplies s^i t^j, with s and t from 0 to 1 across the patch.
  using Patch = std::array<Line, order>;

  /// The first function along y at a fixed x, inside one patch. Further points on it are cheap.
  struct Section {
    struct Point {
      double value, d_dy, d2_dy2, d_dx, d2_dxdy;
    };

    double start = 0, end = -1, scale = 0; ///< in y; by default it holds no point
    Terms value, d_dx;                     ///< the coefficients of t^j

    bool holds(const double y) const { return y >= start && y <= end; }

    Point operator()(const double y) const {
      const Powers t((y - start) * scale);
      return {sum(value, t.plain), scale * sum(value, t.first),
              scale * scale * sum(value, t.second), sum(d_dx, t.plain), scale * sum(d_dx, t.first)};
    }
  };

  /// Makes `section` the one through this point. Returning a copy would stall the processor.
  void cut(const double x, const double y, Section &section) const {
    const std::size_t column = interval(x_breaks, x), row = interval(y_breaks, y);
    const double x_scale = 1 / (x_breaks[column + 1] - x_breaks[column]);
    const Powers s((x - x_breaks[column]) * x_scale);
    const Patch &patch = patches[column * (y_breaks.size() - 1) + row];
    section.start = y_breaks[row];
    section.end = y_breaks[row + 1];
    section.scale = 1 / (section.end - section.start);
#pragma GCC unroll 1 // so that it is vectorised
    for (std::size_t j = 0; j < order; ++j) {
      const Terms line = make_array<order>([&](int i) { return patch[i][j * n_functions]; });
      section.value[j] = sum(line, s.plain);
      section.d_dx[j] = x_scale * sum(line, s.first);
    }
  }

private:
  /// The interval of each lane, one over its width, and the place in it from 0 to 1.
  template <typename Real>
  struct Cells {
    std::array<std::size_t, n_lanes<Real>> index{};
    Real scale, place;

    Cells(const std::vector<double> &breaks, const Real &x) {
      const Lanes<Real> at = to_lanes(x);
      for (std::size_t n_left = breaks.size() - 1; n_left > 1; n_left -= n_left / 2)
        for (std::size_t lane = 0; lane < at.size(); ++lane)
          index[lane] += breaks[index[lane] + n_left / 2] <= at[lane] ? n_left / 2 : 0;
      const Real start = from_lanes<Real>([&](int lane) { return breaks[index[lane]]; });
      scale = 1 / (from_lanes<Real>([&](int lane) { return breaks[index[lane] + 1]; }) - start);
      place = (x - start) * scale;
    }
  };

  /// The powers of a number and their derivatives. Unlike Horner's rule, sums over these do not
  /// wait for each term in turn.
  struct Powers {
    Terms plain{1}, first{}, second{};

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

  static double sum(const Terms &c, const Terms &powers) {
    const auto pair = [&](const std::size_t i) {
      return c[i] * powers[i] + c[i + 4] * powers[i + 4];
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
