#pragma once

#include <remanence/internal/dual.h>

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
    return out_of_line(x, [this](const Real &at) { return sample(at); });
  }

private:
  struct Piece {
    double start, value, slope, quadratic, cubic;
  };

  template <typename Real>
  SampleOf<Real> sample(const Real &x) const {
    const Real inside = select(x > first, smaller(x, Real(last)), first); // also for NaN
    const Lanes<Real> at = to_lanes(inside);
    const auto piece = make_array<n_lanes<Real>>([&](int lane) { return piece_at(at[lane]); });
    const auto of_piece = [&](const double Piece::*member) {
      return from_lanes<Real>([&](int lane) { return piece[lane]->*member; });
    };
    const Real t = inside - of_piece(&Piece::start), linear = of_piece(&Piece::slope),
               quadratic = of_piece(&Piece::quadratic), cubic = of_piece(&Piece::cubic);
    const Real slope = linear + t * (2 * quadratic + 3 * t * cubic);
    return {of_piece(&Piece::value) + t * (linear + t * (quadratic + t * cubic)) +
                slope * (x - inside),
            slope};
  }

  std::ptrdiff_t cell_of(const double x) const {
    // Nodes that overflowed make this NaN, which must not become an index.
    return static_cast<std::ptrdiff_t>(std::max(0.0, (x - first) * cells_per_x));
  }

  const Piece *piece_at(const double x) const {
    const std::ptrdiff_t cell = cell_of(x);
    std::uint32_t low = first_piece[cell];
    for (std::uint32_t n_left = first_piece[cell + 1] - low; n_left > 1; n_left -= n_left / 2)
      low += pieces[low + n_left / 2].start <= x ? n_left / 2 : 0;
    return &pieces[low + static_cast<std::uint32_t>(pieces[low + 1].start <= x)];
  }

  double first, last, cells_per_x;
  std::vector<Piece> pieces;              ///< one for each node, and one that no x reaches
  std::vector<std::uint32_t> first_piece; ///< in each cell of the grid
};

} // namespace remanence::internal
