#include "material/core/monotone_spline.h"

#include <algorithm>

namespace remanence::internal {
namespace {

double secant(const std::vector<double> &x, const std::vector<double> &y, std::size_t segment) {
  return (y[segment + 1] - y[segment]) / (x[segment + 1] - x[segment]);
}

/// Fritsch and Butland's weighted harmonic means. Boost's pchip has them too, but needs four
/// points.
std::vector<double> slopes(const std::vector<double> &x, const std::vector<double> &y,
                           const double last_slope) {
  std::vector<double> result(x.size(), 0.0);
  result.front() = secant(x, y, 0);
  for (std::size_t i = 1; i + 1 < x.size(); ++i) {
    const double before = secant(x, y, i - 1), after = secant(x, y, i);
    const double weight = (1 + (x[i + 1] - x[i]) / (x[i + 1] - x[i - 1])) / 3;
    if (before * after > 0)
      result[i] = 1 / (weight / before + (1 - weight) / after);
  }
  // A cubic is monotone while its end slopes stay below three times its secant.
  const double steepest = 2.9 * secant(x, y, x.size() - 2);
  result.back() = std::clamp(last_slope, std::min(0.0, steepest), std::max(0.0, steepest));
  return result;
}

} // namespace

MonotoneSpline::MonotoneSpline(const std::vector<double> &x, const std::vector<double> &y)
    : MonotoneSpline(x, y, secant(x, y, x.size() - 2)) {}

MonotoneSpline::MonotoneSpline(const std::vector<double> &x, const std::vector<double> &y,
                               const double last_slope)
    : CubicTable(x, y, slopes(x, y, last_slope)) {}

} // namespace remanence::internal
