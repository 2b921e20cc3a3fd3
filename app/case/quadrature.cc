#include "app/case/quadrature.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace remanence::internal {
namespace {

/// Simpson's rule, halved until two levels agree.
class AdaptiveSimpson {
public:
  struct Point {
    double x, y;
  };

  AdaptiveSimpson(const std::function<double(double)> &function, const double length,
                  const double least_size)
      : function(function), length(length), peak(least_size) {}

  Point at(const double x) {
    const double y = function(x);
    peak = std::max(peak, std::abs(y));
    ++n_samples;
    return {x, y};
  }
  Point between(const Point &a, const Point &b) { return at((a.x + b.x) / 2); }

  double integral(const Point &a, const Point &middle, const Point &b) {
    const Point left = between(a, middle), right = between(middle, b);
    const double coarse = rule(a, middle, b), fine = rule(a, left, middle) + rule(middle, right, b);
    if (std::abs(fine - coarse) <= tolerance * peak * length || left.x <= a.x || right.x >= b.x ||
        is_exhausted())
      return fine;
    return integral(a, left, middle) + integral(middle, right, b);
  }

  bool is_exhausted() const { return n_samples > max_samples; }

private:
  static constexpr double tolerance = 1e-11;
  static constexpr long max_samples = 2'000'000; ///< enough for some thousands of jumps

  static double rule(const Point &a, const Point &middle, const Point &b) {
    return (b.x - a.x) * (a.y + 4 * middle.y + b.y) / 6;
  }

  const std::function<double(double)> &function;
  double length;
  double peak;
  long n_samples = 0;
};

} // namespace

std::optional<double> integrate_with_jumps(const std::function<double(double)> &function,
                                           const double from, const double to, const int n_panels,
                                           const double least_size) {
  AdaptiveSimpson simpson(function, to - from, least_size);
  std::vector<AdaptiveSimpson::Point> ends(n_panels + 1);
  for (int i = 0; i <= n_panels; ++i) {
    // Unequal panels, so that no carrier keeps in step with the samples.
    const double share = static_cast<double>(i) / n_panels;
    ends[i] = simpson.at(i == n_panels ? to : from + (to - from) * share * (0.9 + 0.1 * share));
  }
  double sum = 0;
  for (int i = 0; i < n_panels; ++i)
    sum += simpson.integral(ends[i], simpson.between(ends[i], ends[i + 1]), ends[i + 1]);
  return simpson.is_exhausted() ? std::nullopt : std::optional(sum);
}

} // namespace remanence::internal
