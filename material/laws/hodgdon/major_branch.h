// The ascending major branch of a film in one direction, and the curves that relax towards it.
// The projection rule spends most of its time here, so a root is found in plain numbers, on one
// section of the table, and gets its derivatives afterwards.
#pragma once

#include "material/laws/hodgdon/scaled_loops.h"

namespace remanence::internal {

class MajorBranch {
public:
  /// H at J, with its derivatives by J and by the scaling h.
  struct Point {
    double J, H, slope, curvature, d_dh, slope_by_h;

    template <int n>
    Dual<n> of(const Dual<n> &at_J, const Dual<n> &h) const {
      return Dual<n>::chain(H, at_J, slope, h, d_dh);
    }
  };

  MajorBranch(const ScaledLoops &loops, const double h)
      : loops(loops), h(h), loop(loops.at(Dual<1>(h, [](int) { return 1.0; }))) {}

  Point at(const double J) { return with_memory(J, f(J)); }

  /// If (J, H) or its mirror image lies to the right of the branch: the sign that gives it, and
  /// the branch's point at that J.
  std::optional<std::pair<double, Point>> passed_by(const double J, const double H) {
    Point point = f(J);
    // The branch lies right of f, so only one sign needs the table.
    const double sign = point.H < H ? 1 : -1;
    point = with_memory(sign * J, {sign * J, sign * point.H, point.slope, sign * point.curvature,
                                   sign * point.d_dh, point.slope_by_h});
    return point.H < sign * H ? std::optional(std::pair(sign, point)) : std::nullopt;
  }

  /// The J between `low` and `high` at which a rising curve reaches H, or else the nearer end.
  /// The curve lies `offset` from the branch's point `start` at `low`, and relaxes towards it.
  template <int n>
  Dual<n> rise_to(const Dual<n> &H, const Dual<n> &scaling, const Point &start, const Dual<n> &low,
                  const Dual<n> &high, const Dual<n> &offset) {
    constexpr double rounding = 1e-9; // a curve that starts at H must still give its slope
    if (start.H + offset.value - H.value > rounding * loops.coercivity)
      return low;
    const Root root = find_root(H.value, start, high.value, offset.value);
    // Past the end the bound is the answer, and so is its derivative.
    if (!(root.slope > 0) || root.J > high.value)
      return high;
    const double per_slope = 1 / root.slope, pull = loops.alpha * offset.value;
    return {root.J, [&](int i) {
              return per_slope * (H.gradient[i] - root.d_dh * scaling.gradient[i] -
                                  root.left * (offset.gradient[i] + pull * low.gradient[i]));
            }};
  }

private:
  struct Root {
    double J, slope, d_dh;
    double left; ///< the share of the offset
  };

  Point f(double J) const;
  Point with_memory(double J, const Point &of_f);
  Root find_root(double H, const Point &start, double high, double offset);

  const ScaledLoops &loops;
  double h;
  SquareLoop<Dual<1>> loop;
  SurfaceTable<1>::Section section;
};

inline MajorBranch::Point MajorBranch::f(const double J) const {
  const double sign = J < 0 ? -1 : 1, size = std::abs(J), inside = std::min(size, loop.Bcl);
  const Dual<1> tangent = acute_tan(loop.A2 * inside);
  const Dual<1> slope =
                    size > loop.Bcl ? 1 / loop.mu_cl : loop.A1 * loop.A2 * (1 + tangent * tangent),
                H = loop.A1 * tangent + (size - inside) * slope;
  const double curvature = size > loop.Bcl ? 0 : 2 * loop.A2.value * tangent.value * slope.value;
  return {
      J, sign * H.value, slope.value, sign * curvature, sign * H.gradient[0], slope.gradient[0]};
}

inline MajorBranch::Point MajorBranch::with_memory(const double J, const Point &of_f) {
  if (!(J >= -loop.Bcl))
    return of_f;
  const double inside = std::min(J, loop.Bcl);
  if (!section.holds(inside))
    loops.memory.cut(h, inside, section);
  const auto [I, slope, curvature, d_dh, slope_by_h] = section(inside);
  if (J > loop.Bcl) {
    const double alpha = loops.alpha, left = std::exp(alpha * (loop.Bcl - J));
    return {J,
            of_f.H + left * I,
            of_f.slope - alpha * left * I,
            alpha * alpha * left * I,
            of_f.d_dh + left * d_dh,
            of_f.slope_by_h - alpha * left * d_dh};
  }
  return {J,
          of_f.H + I,
          of_f.slope + slope,
          of_f.curvature + curvature,
          of_f.d_dh + d_dh,
          of_f.slope_by_h + slope_by_h};
}

/// Halley's method inside a bracket.
inline MajorBranch::Root MajorBranch::find_root(const double H, const Point &start,
                                                const double end, const double offset) {
  // Shares of Bcl. The error that the last step leaves is of the order of its cube, unless it
  // crosses the kink at closure. Bisection alone would close the bracket in 40 iterations.
  constexpr double last_step = 2e-5, last_step_at_kink = 1e-10, closed_bracket = 1e-12;
  constexpr int max_iterations = 100;
  const double alpha = loops.alpha, Bcl = loop.Bcl;
  double low = start.J, high = end, left = 1;
  Point point = start;
  for (int iteration = 0;; ++iteration) {
    const double rest = left * offset, miss = point.H + rest - H,
                 slope = point.slope - alpha * rest,
                 curvature = point.curvature + alpha * alpha * rest;
    const double bend = std::clamp(0.5 * miss * curvature, -slope * slope, 0.5 * slope * slope);
    const double step = -miss * slope / (slope * slope - bend), next = point.J + step;
    const bool crosses = (std::abs(next) > Bcl) != (std::abs(point.J) > Bcl);
    (miss < 0 ? low : high) = point.J;
    if ((slope > 0 && std::abs(step) < (crosses ? last_step_at_kink : last_step) * Bcl))
      return {next, slope + curvature * step, point.d_dh + point.slope_by_h * step,
              left * (1 - alpha * step)};
    if (high - low < closed_bracket * Bcl || iteration == max_iterations)
      return {point.J - miss / slope, slope, point.d_dh, left};
    point = at(slope > 0 && next > low && next < high ? next
               : iteration == 0                       ? high
                                                      : (low + high) / 2);
    left = std::exp(alpha * (start.J - point.J));
  }
}

} // namespace remanence::internal
