// Newton's method for the ordinary case, in a form that lanes can run in step: each pass evaluates
// the map once, and each lane then decides for itself where to go. The rest is left to Inversion.
#pragma once

#include <remanence/internal/inversion.h>

namespace remanence::internal {

template <int n, typename Real>
class QuickInversion {
public:
  using Field = Vector<n, Real>;

  /// Tolerances are relative to x, but to no less than `least_size`. Beyond `knee` the map is
  /// so flat that a step towards zero would fly far past it, so such a step ends level with zero.
  QuickInversion(const Field &guess, const Field &target, const Real &least_size,
                 const double knee = HUGE_VAL)
      : x(guess), from(guess), target(target), target_squared(dot(target, target)),
        least_size(least_size), knee(knee) {}

  /// Takes the map's value at x, and moves x unless it is the root. False once no lane moves.
  /// If the map can fold, no step is longer than `reach(|x|)`, and none is taken back.
  template <typename Reach>
  bool improve(const DualVector<n, Real> &image, const bool can_fold, const Reach &reach) {
    const Field residual = value(image) - target;
    Field newton = -1.0 * apply(inverse(jacobian(image)), residual);
    const Real size = norm(x), length = norm(newton);
    const Mask<Real> is_root =
        isfinite(size) &&
        (dot(residual, residual) <= residual_tolerance * residual_tolerance * target_squared ||
         length <= step_tolerance * (size + least_size));
    solved = solved || (is_root && !stopped);

    // The test of search_on_slope: the last step must not have gone far past the root.
    const Real slope = dot(residual, step), next_slope = dot(residual, newton);
    const Mask<Real> overshot = slope > -slope_reduction * first_slope;
    stopped = stopped || is_root || !isfinite(length) || !(overshot || next_slope < 0);
    if (can_fold) {
      stopped = stopped || overshot;
      newton = smaller(reach(size) / length, Real(1)) * newton;
    }
    if (all(stopped) || ++n_passes == max_passes)
      return false;

    if (const Mask<Real> is_flat = size > knee; any(is_flat)) {
      const Real past_zero = -dot(x, newton) / (size * size);
      newton = select(is_flat && past_zero > 1, 1 / past_zero, 1) * newton;
    }
    Real share = 1;
    if (any(overshot))
      share = larger(first_slope / (first_slope - slope), Real(least_share));
    step = select(overshot, share * step, newton);
    first_slope = select(overshot, share * first_slope, dot(residual, newton));
    from = select(overshot, from, x);
    x = select(stopped, x, from + step);
    return true;
  }

  Field x;
  Mask<Real> solved{};

private:
  /// A lane that needs more is holding up the others, and does better in Inversion.
  static constexpr int max_passes = 16;

  Field from, step, target;
  Real target_squared, least_size;
  double knee;
  Real first_slope = 0; ///< residual . step, where the last step began
  Mask<Real> stopped{};
  int n_passes = 0;
};

} // namespace remanence::internal
