// The vector stop operator: s follows B, but stays in a ball of radius r. All lengths are in T.
//
// Along a straight step s first moves with B. Once it touches the sphere it slides on it, towards
// the direction of motion, like a weight dragged on a string. On that tractrix the tangent of half
// the angle between s and the motion falls as exp(-distance / r), so any step is exact.
#pragma once

#include <remanence/internal/small_vector.h>

namespace remanence::internal {

/// A straight step of B.
template <int n, typename Number>
struct Stroke {
  Vector<n, Number> direction;
  Number length;
};

template <int n, typename Number>
struct Dragged {
  Vector<n, Number> stop;
  Vector<n, RealOf<Number>> integral; ///< of s over the distance moved
};

template <int n, typename Number, typename Real>
Dragged<n, Number> drag(const Vector<n, Real> &start, const Stroke<n, Number> &stroke,
                        const double radius) {
  const auto &[direction, length] = stroke;
  const Number ahead = dot(start, direction);
  const Real room = larger(radius * radius - dot(start, start), Real(0));
  const Number contact = sqrt(ahead * ahead + room), free = smaller(contact - ahead, length);
  const Vector<n, Number> stuck = start + free * direction;
  const Vector<n, Real> stuck_integral = (0.5 * value_of(free)) * (start + value(stuck));
  const Mask<Real> slides = value_of(free) < value_of(length);
  if (!any(slides))
    return {stuck, stuck_integral};

  constexpr double aligned = 40; // radii of sliding, after which no angle is left in a double
  const Number slid = length - free;
  const Vector<n, Number> first = (start - ahead * direction) / (radius + contact),
                          last = exp(-smaller(slid / Real(radius), Number(Real(aligned)))) * first;
  const Number squared = dot(last, last), scale = Real(radius) / (Real(1) + squared);
  const Vector<n, Number> stop = (scale - scale * squared) * direction + (scale + scale) * last;

  // The exact integral has the logarithm of after / before, and the angle turned. Lanes have
  // neither function, so a series and a Pade quotient stand in. They are within 1 % for the
  // sharpest turn.
  const Vector<n, Real> turn = value(first) - value(last);
  const Real before = 1 + dot(value(first), value(first)), after = 1 + value_of(squared),
             z = (after - before) / (after + before), logarithm = 2 * z * (1 + z * z * (1. / 3));
  const Real join = 1 + dot(value(first), value(last)), joined = join * join, y = dot(turn, turn),
             angle_per_turn = 2 * (15 * joined + 4 * y) / (join * (15 * joined + 9 * y));
  return {select(slides, stop, stuck),
          stuck_integral + (radius * (value_of(slid) + radius * logarithm)) * value(direction) +
              (radius * radius * angle_per_turn) * turn};
}

/// The same to first order, for a step too short to have a direction that can be differentiated.
/// A zero step counts as stuck, which is the stiffer side of the kink.
template <int n, typename Real>
DualVector<n, Real> nudge(const Vector<n, Real> &start, const DualVector<n, Real> &move,
                          const double radius) {
  constexpr double rounding = 1e-13; // of a stop that was left on its sphere
  const DualVector<n, Real> moved = start + move;
  const Dual<n, Real> size = norm(moved);
  return select(size.value > radius * (1 + rounding), (Real(radius) / size) * moved, moved);
}

} // namespace remanence::internal
