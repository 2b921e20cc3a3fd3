// The safeguarded solve that gives every law the direction, or both directions, that it lacks.
#pragma once

#include <remanence/internal/line_search.h>
#include <remanence/internal/small_vector.h>

#include <limits>

namespace remanence::internal {

/// A local solve ends at a Newton step of this share of x, which one more step then squares.
inline constexpr double step_tolerance = 1e-11;
/// Or at a residual of this share of the target, which is rounding error.
inline constexpr double residual_tolerance = 1e-14;
/// A warm start must begin and end this share of x from the old state, far above that tolerance.
inline constexpr double kink_clearance = 1e-6;

/// Solves `map(x) = target`. `map` takes a Vector and returns a DualVector. `reach(x)` is the
/// longest safe step from x: infinite for a monotone map, and short for one that folds, so that
/// the answer is the first root ahead.
template <int n, typename Map, typename Reach>
class Inversion {
public:
  Inversion(const Map &map, const Reach &reach) : map(map), reach(reach) {}

  /// On success the last call of `map` was at the root. Tolerances are relative to x, but to no
  /// less than `least_size`.
  bool solve(const Vector<n> &start, const Vector<n> &target, const double least_size) {
    size_floor = least_size;
    patience = long_patience;
    move_to(start);
    const Vector<n> origin = value(image);
    if (newton(target))
      return true;

    patience = short_patience; // from here on, a poor guess is better dropped than nursed
    // Walk the target out from the start. Each stage only improves the guess for the next.
    Vector<n> reached = start;
    double done = 0, stride = 0.25;
    for (int stage = 0; stage < max_stages && stride > least_stride; ++stage) {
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
    return restart_around(reached, std::max(norm(reached), norm(start)), target);
  }

  /// Newton's method alone, from a guess. It ends at a step of this share of x.
  bool refine(const Vector<n> &guess, const Vector<n> &target, const double least_size,
              const double share = step_tolerance) {
    size_floor = least_size;
    patience = usual_iterations;
    move_to(guess);
    return newton(target, share);
  }

  /// Where the next Newton step would lead.
  Vector<n> next(const Vector<n> &target) const {
    return x - apply(inverse(jacobian(image)), value(image) - target);
  }

private:
  /// Iterations of one Newton solve, and evaluations of one search: at first, and after a failure.
  static constexpr int long_patience = 40, short_patience = 15;
  /// Enough for steps that `reach` limits to cross from one saturation to the other.
  static constexpr int max_short_steps = 600;
  /// A solve that takes longer has met noise or a kink, and gets the wider tolerance.
  static constexpr int usual_iterations = 8, max_stalls = 3;
  static constexpr double noisy_tolerance = 1e-9;
  /// A walk that needs more or shorter stages is stuck at a fold.
  static constexpr int max_stages = 100;
  static constexpr double least_stride = 1e-3;

  /// The walk has ended at a fold. The root lies beyond it, so try from ever farther off.
  bool restart_around(const Vector<n> &centre, const double size, const Vector<n> &target) {
    constexpr double nearest = 1e-4, farthest = 10; // times the size, in about ten tries
    for (double radius = nearest * size; radius > 0 && radius < farthest * size; radius *= 3)
      for (int i = 0; i < 2 * n; ++i) {
        Vector<n> guess = centre;
        guess[i / 2] += i % 2 == 0 ? radius : -radius;
        move_to(guess);
        if (newton(target))
          return true;
      }
    return false;
  }

  void move_to(const Vector<n> &point) {
    x = point;
    image = map(x);
  }

  bool newton(const Vector<n> &target, const double share = step_tolerance) {
    const double start_size = norm(x) + size_floor;
    const int max_iterations = std::isfinite(reach(x)) ? max_short_steps : patience;
    int n_stalls = 0;
    for (int iteration = 0; iteration < max_iterations; ++iteration) {
      const Vector<n> residual = value(image) - target;
      const double residual_size = norm(residual);
      if (!std::isfinite(residual_size))
        return false;
      Vector<n> step = -1.0 * apply(inverse(jacobian(image)), residual);
      const double step_size = norm(step);
      // A tabulated law has rounding noise of its own, which shows as stagnation.
      const double tolerance =
          iteration < usual_iterations && n_stalls == 0 ? share : std::max(share, noisy_tolerance);
      if (residual_size <= residual_tolerance * norm(target) ||
          step_size <= tolerance * (norm(x) + start_size))
        return true;

      const double limit = reach(x);
      if (std::isfinite(limit) && !(dot(residual, step) < 0))
        step = (-limit / residual_size) * residual; // past a fold, Newton points backwards
      else if (step_size > limit)
        step = (limit / step_size) * step;
      // A search that fails from a kink still leaves it, and the next tangent is then a true one.
      if (!search(step, residual, target) && (++n_stalls > max_stalls || !std::isfinite(norm(x))))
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
      return search_on_slope(slope, patience, [&](double t) { return dot(residual_at(t), step); });
    return search_on_norm(norm(residual), patience / 2,
                          [&](double t) { return norm(residual_at(t)); });
  }

  const Map &map;
  const Reach &reach;
  double size_floor = 0;
  int patience = long_patience;
  Vector<n> x;
  DualVector<n> image;
};

} // namespace remanence::internal
