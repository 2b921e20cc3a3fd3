#include "material/laws/hodgdon/memory_integral.h"

#include <boost/math/quadrature/gauss.hpp>

namespace remanence::internal {
namespace {

/// As a share of the functions' width. Over less, a secant of the table is rounding noise.
constexpr double shortest_secant = 1e-6;
constexpr int n_intervals = 1200;

CubicTable tabulate(const std::function<double(double)> &drive, const std::vector<double> &half,
                    const double alpha) {
  std::vector<double> X(half.rbegin(), half.rend() - 1);
  for (double &x : X)
    x = -x;
  X.insert(X.end(), half.begin(), half.end());
  std::vector<double> values = {0}, slopes = {drive(half.back())};
  for (std::size_t i = 1; i < X.size(); ++i) {
    const auto fading = [&](double x) {
      return drive(std::abs(x)) * std::exp(-alpha * (X[i] - x));
    };
    values.push_back(values.back() * std::exp(-alpha * (X[i] - X[i - 1])) +
                     boost::math::quadrature::gauss<double, 3>::integrate(fading, X[i - 1], X[i]));
    slopes.push_back(drive(std::abs(X[i])) - alpha * values.back());
  }
  return {X, values, slopes};
}

} // namespace

std::vector<double> MemoryIntegral::nodes(const HodgdonFunctions &functions) {
  // Spaced by the functions' width near the origin, and closer again at closure, where g is steep.
  const double range = std::asinh(functions.closure() / functions.width());
  constexpr double crowding = 0.95; // the last interval is a twentieth of the mean
  std::vector<double> points;
  for (int i = 0; i < n_intervals; ++i) {
    const double share = static_cast<double>(i) / n_intervals;
    points.push_back(functions.width() *
                     std::sinh(range * share * (1 + crowding - crowding * share)));
  }
  points.push_back(functions.closure());
  return points;
}

MemoryIntegral::MemoryIntegral(const std::function<double(double)> &drive,
                               const HodgdonFunctions &functions, const double alpha)
    : alpha(alpha), closure(functions.closure()), least_span(shortest_secant * functions.width()),
      table(tabulate(drive, nodes(functions), alpha)) {}

} // namespace remanence::internal
