// The safeguarded solve that gives every law the direction, or both directions, that it lacks.
#pragma once

#include "material/core/small_vector.h"

#include <remanence/internal/line_search.h>

#include <limits>

namespace remanence::internal {

/// Solves `map(x) = target`. `map` takes a Vector and returns a DualVector. `reach(x)` is the
/// longest safe step from x: infinite for a monotone map, and short for one that folds, so that
/// the answer is the first root ahead.
template <int n, typename Map, typename Reach>
class Inversion {
public:
  Inversion(const Map &map, const Reach &reach) : map(map), reach(reach) {}

  /// On success the last call of `map` was at the root.
  bool solve(const Vector<n> &start, const Vector<n> &target) {
    move_to(start);
    const Vector<n> origin = value(image);
    if (newton(target))
      return true;

    // Walk the target out from the start. Each stage only improves the guess for the next.
    Vector<n> reached = start;
    double done = 0, stride = 0.25;
    for (int stage = 0; stage < 200 && stride > 1e-9; ++stage) {
      const double next = std::min(1.0, done + stride);
      move_to(reached);
      if (!newton(next == 1 ? target : origin + next * (target - origin))) {
        stride /= 4;
        continue;
      }
      if (next == 1)
        return true;
      reached = x;
      done = next;
      stride *= 2;
    }
    return false;
  }

private:
  void move_to(const Vector<n> &point) {
    x = point;
    image = map(x);
  }

  bool newton(const Vector<n> &target) {
    const double start_size = norm(x);
    const int max_iterations = std::isfinite(reach(x)) ? 600 : 60;
    for (int iteration = 0; iteration < max_iterations; ++iteration) {
      const Vector<n> residual = value(image) - target;
      const double residual_size = norm(residual);
      if (!std::isfinite(residual_size))
        return false;
      Vector<n> step = -1.0 * apply(inverse(jacobian(image)), residual);
      const double step_size = norm(step);
      if (residual_size <= 1e-14 * norm(target) || step_size <= 1e-11 * (norm(x) + start_size))
        return true;

      const double limit = reach(x);
      if (std::isfinite(limit) && !(dot(residual, step) < 0))
        step = (-limit / residual_size) * residual; // past a fold, Newton points backwards
      else if (step_size > limit)
        step = (limit / step_size) * step;
      if (!search(step, residual, target))
        return false;
    }
    return false;
  }

  bool search(const Vector<n> &step, const Vector<n> &residual, const Vector<n> &target) {
    const Vector<n> from = x;
    const auto residual_at = [&](double length) {
      move_to(from + length * step);
      return value(image) - target;
    };
    const double slope = dot(residual, step);
    if (slope < 0)
      return search_on_slope(slope, 60, [&](double t) { return dot(residual_at(t), step); });
    return search_on_norm(norm(residual), 30, [&](double t) { return norm(residual_at(t)); });
  }

  const Map &map;
  const Reach &reach;
  Vector<n> x;
  DualVector<n> image;
};

} // namespace remanence::internal
