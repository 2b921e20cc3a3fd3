#pragma once

#include "material/core/small_vector.h"

namespace remanence::internal {

/// The straight path of one step, walked in sub-steps.
template <int n>
class Chord {
public:
  Chord(const Vector<n> &from, const DualVector<n> &to)
      : from(from), to(to), length(norm(to - from)),
        direction(is_empty() ? DualVector<n>() : (1 / length) * (to - from)) {}

  bool is_empty() const { return length.value <= 1e-14 * norm(from) + 1e-140; }

  /// Calls `substep(end, length)` for each piece. Pieces of a set length, `length_at(|x|^2)`,
  /// plus a remainder keep an update continuous; a count that jumps would not. With `split`, a
  /// piece also ends at the closest approach to zero, so that |x| is monotone in each.
  /// False if it takes absurdly many.
  template <typename Length, typename Substep>
  bool walk(const Length &length_at, const Substep &substep, const bool split = false) const {
    const Dual<n> closest = -dot(direction, from);
    Dual<n> done = 0;
    DualVector<n> here = constant(from);
    for (int count = 0; count < 5000; ++count) {
      Dual<n> next = done + length_at(dot(here, here));
      if (split && done.value < closest.value && closest.value < next.value)
        next = closest;
      const bool is_last = !(next.value < length.value);
      here = is_last ? to : from + next * direction;
      substep(here, (is_last ? length : next) - done);
      if (is_last)
        return true;
      done = next;
    }
    return false;
  }

  Vector<n> from;
  DualVector<n> to;
  Dual<n> length;
  DualVector<n> direction;
};

} // namespace remanence::internal
