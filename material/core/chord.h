#pragma once

#include <remanence/internal/small_vector.h>

namespace remanence::internal {

/// The straight path of one step, walked in sub-steps.
template <int n, typename Real = double>
class Chord {
public:
  using Number = Dual<n, Real>;
  using Field = DualVector<n, Real>;

  Chord(const Vector<n, Real> &from, const Field &to)
      : from(from), to(to), length(norm(to - from)),
        direction(select(is_empty(), Number(), 1 / length) * (to - from)) {}

  /// Whether it is no longer than rounding error, or so short that its square nearly underflows.
  Mask<Real> is_empty() const { return length.value <= 1e-14 * norm(from) + 1e-140; }

  /// Calls `substep(end, length)` for each piece. Pieces of a set length, `length_at(|x|^2)`,
  /// plus a remainder keep an update continuous; a count that jumps would not. With `split`, a
  /// piece also ends at the closest approach to zero, so that |x| is monotone in each.
  /// False if it takes absurdly many. A lane that has arrived gets pieces of no length.
  template <typename Length, typename Substep>
  Mask<Real> walk(const Length &length_at, const Substep &substep, const bool split = false) const {
    const Number closest = -dot(direction, from);
    Number done;
    Field here = constant(from);
    for (int count = 1;; ++count) {
      Number next = done + length_at(dot(here, here));
      if (split)
        next = select(done.value < closest.value && closest.value < next.value, closest, next);
      const Mask<Real> is_last = !(next.value < length.value);
      next = select(is_last, length, next);
      here = all(is_last) ? to : select(is_last, to, from + next * direction);
      substep(here, next - done);
      if (all(is_last) || count == max_pieces)
        return is_last;
      done = next;
    }
  }

  /// Pieces grow with the field, so even a step to 100 T takes only hundreds.
  static constexpr int max_pieces = 5000;

  Vector<n, Real> from;
  Field to;
  Number length;
  Field direction;
};

} // namespace remanence::internal
