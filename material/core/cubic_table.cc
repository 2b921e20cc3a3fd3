#include "material/core/cubic_table.h"

#include <limits>

namespace remanence::internal {

// Eight cells to a row leave few rows to search in any cell. The cap keeps the scale finite.
CubicTable::CubicTable(const std::vector<double> &x, const std::vector<double> &y,
                       const std::vector<double> &slopes)
    : first(x.front()), last(x.back()),
      cells_per_x(std::min(8 * static_cast<double>(x.size()) / (last - first), 1e300)) {
  for (std::size_t i = 0; i + 1 < x.size(); ++i) {
    const double width = x[i + 1] - x[i], secant = (y[i + 1] - y[i]) / width;
    pieces.push_back({x[i], y[i], slopes[i], (3 * secant - 2 * slopes[i] - slopes[i + 1]) / width,
                      (slopes[i] + slopes[i + 1] - 2 * secant) / width / width});
  }
  pieces.push_back({last, y.back(), slopes.back(), 0, 0});
  pieces.push_back({std::numeric_limits<double>::infinity(), 0, 0, 0, 0});

  std::uint32_t piece = 0;
  for (std::ptrdiff_t cell = 0; cell <= cell_of(last) + 1; ++cell) {
    while (piece + 1 < x.size() && cell_of(x[piece + 1]) < cell)
      ++piece;
    first_piece.push_back(piece);
  }
}

} // namespace remanence::internal
