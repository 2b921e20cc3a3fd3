#pragma once

#include "material/core/dual.h"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace remanence::internal {

/// The piecewise cubic with given values and slopes at rising x. Laws look tables up in their
/// innermost loop, so an even grid over x leads straight to the piece; Boost's cubic_hermite
/// searches the whole table, once for the value and again for the slope.
class CubicTable {
public:
  CubicTable(const std::vector<double> &x, const std::vector<double> &y,
             const std::vector<double> &slopes);

  /// Beyond its ends the curve goes straight on.
  template <typename Real>
  SampleOf<Real> operator()(const Real &x) const {
    const Real inside = select(x > first, smaller(x, Real(last)), first); // also for NaN
    const auto sample =
        lane_by_lane<SampleOf<Real>>(inside, [this](double at) { return within(at); });
    return {sample.value + sample.slope * (x - inside), sample.slope};
  }

private:
  struct Piece {
    double start, value, slope, quadratic, cubic;
  };

  std::ptrdiff_t cell_of(const double x) const {
    // Nodes that overflowed make this NaN, which must not become an index.
    return static_cast<std::ptrdiff_t>(std::max(0.0, (x - first) * cells_per_x));
  }

  Sample within(const double x) const {
    const std::ptrdiff_t cell = cell_of(x);
    const Piece *piece = &pieces[first_piece[cell]];
    for (std::uint32_t n_left = first_piece[cell + 1] - first_piece[cell]; n_left > 1;) {
      const std::uint32_t half = n_left / 2;
      piece += piece[half].start <= x ? half : 0;
      n_left -= half;
    }
    piece += piece[1].start <= x ? 1 : 0;
    const double t = x - piece->start;
    return {piece->value + t * (piece->slope + t * (piece->quadratic + t * piece->cubic)),
            piece->slope + t * (2 * piece->quadratic + 3 * t * piece->cubic)};
  }

  double first, last, cells_per_x;
  std::vector<Piece> pieces;              ///< one for each node, and one that no x reaches
  std::vector<std::uint32_t> first_piece; ///< in each cell of the grid
};

} // namespace remanence::internal
