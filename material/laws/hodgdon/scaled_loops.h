// Hodgdon's scalar law for every direction of a uniaxial film, from H to J.
#pragma once

#include "material/core/root.h"
#include "material/core/surface_table.h"
#include "material/laws/hodgdon/film_constants.h"

#include <remanence/internal/small_vector.h>

namespace remanence::internal {

class ScaledLoops : public FilmConstants {
public:
  explicit ScaledLoops(const Parameters &parameters);

  /// h for a unit vector, given its components along the axis and, squared, across it.
  template <int n>
  Dual<n> scaling(const Dual<n> &along, const Dual<n> &across_squared) const {
    const Dual<n> across = sqrt(across_squared), level = along.value < 0 ? -along : along;
    const Dual<n> psi = Dual<n>::chain(std::atan2(across.value, level.value), across, level.value,
                                       level, -across.value);
    const Sample h = scaling_at(psi.value);
    return psi.chain(h.value, h.slope);
  }

  /// H on the ascending major branch.
  template <int n>
  Dual<n> ascending(const Dual<n> &J, const Dual<n> &h) const {
    const double sign = J.value < 0 ? -1 : 1;
    const Dual<n> inside = J.value > Bcl() ? Dual<n>(Bcl()) : larger(J, Dual<n>(-Bcl()));
    const SurfaceSample entry = memory(inside.value, h.value)[0];
    const Dual<n> offset = Dual<n>::chain(entry.value, inside, entry.d_dx, h, entry.d_dy);
    return sign * at(h).f_and_slope(sign * J).first +
           (J.value > Bcl() ? offset * exp(alpha * (Bcl() - J)) : offset);
  }

  /// The J between `low` and `high` at which a rising curve reaches H, or else the nearer end.
  /// The curve lies `offset` from the ascending major branch at `low`, and relaxes towards it.
  template <int n>
  Dual<n> rise_to(const Dual<n> &H, const Dual<n> &h, const Dual<n> &low, const Dual<n> &high,
                  const Dual<n> &offset) const {
    const auto miss = [&](double J) {
      const Dual<1> x = variable(Vector<1>{{J}})[0];
      return ascending(x, Dual<1>(h.value)) + offset.value * exp(alpha * (low.value - x)) - H.value;
    };
    const Dual<1> at_low = miss(low.value);
    constexpr double rounding = 1e-9; // a curve that starts at H must still give its slope
    if (at_low.value > rounding * coercivity)
      return low;
    const auto [J, slope] = newton(miss, at_low, low.value, high.value);
    if (!(slope > 0))
      return high;
    const Dual<n> root =
        J - (ascending(Dual<n>(J), h) + offset * exp(alpha * (low - J)) - H) / slope;
    // Past the end the bound is the answer, and so is its derivative.
    return root.value > high.value ? high : root;
  }

  double coercivity = 0;     ///< the least of any direction
  double least_slope = 0;    ///< the guard's floor on dH/dJ: half the least on any major branch
  double susceptibility = 0; ///< dJ/dH of the demagnetised film, in its softest direction
  std::vector<std::string> warnings;

private:
  /// Newton's method inside a bracket. It stops one step short, and gives the slope for that step.
  template <typename Miss>
  Sample newton(const Miss &miss, Dual<1> error, double low, double high) const {
    // Shares of Bcl. Bisection alone would close the bracket in 40 iterations.
    constexpr double last_step = 1e-10, closed_bracket = 1e-12;
    constexpr int max_iterations = 100;
    double J = low;
    for (int iteration = 0; iteration < max_iterations; ++iteration) {
      const double slope = error.gradient[0], next = J - error.value / slope;
      if (slope > 0 && std::abs(next - J) < last_step * Bcl())
        break;
      (error.value < 0 ? low : high) = J;
      if (high - low < closed_bracket * Bcl())
        break;
      J = slope > 0 && next > low && next < high ? next
                                                 : (iteration == 0 ? high : (low + high) / 2);
      error = miss(J);
    }
    return {J, error.gradient[0]};
  }

  SurfaceTable<1> tabulate_memory() const;
  void survey();

  SurfaceTable<1> memory; ///< the memory integral, by J and h
};

} // namespace remanence::internal
