// A sum of stop operators, driven by B. With b = |B| in T, e = B / b, and H in A/m:
//
//   H = grad W(B) + sum_k G_k(B) s_k               s_k follows B, but |s_k| <= r_k
//   G_k = g_k(0) f(b) + (g_k(b) - g_k(0) f(b)) e e'        f = (1 - (b / Bs)^4)^2, and 0 beyond Bs
//
// On a line that is H = h(B) + sum_k g_k(|B|) s_k, with h = dW/db. Since h' >= sum_k r_k |g_k'|,
// H rises with B from any state. Across B a stop acts only through f, so rotational loss fades at
// saturation. By axis, W and the term in e e' are blended by the squares of e's components.
#pragma once

#include "material/laws/stop/operator.h"
#include "material/laws/stop/shapes.h"

#include <remanence/internal/step.h>

namespace remanence::internal {

/// The G_k at one B.
template <int n, typename Number>
class Stiffness {
public:
  using Real = RealOf<Number>;

  Stiffness(const StopShapes &shapes, Vector<n, Number> B) : is_isotropic(shapes.is_isotropic) {
    // At the origin any direction will do, and gives the right tangent.
    B[0] =
        B[0] + select(dot(value(B), value(B)) < negligible * negligible, Real(2 * negligible), 0);
    size = norm(B);
    direction = B / size;
    for (int i = 1; i < n; ++i)
      across = across + direction[i] * direction[i];
    for (int band = 0; band < n_bands; ++band)
      ramps[band] = ramp_after(band, value_of(size), band_width(shapes.Bs));
    const Real x = smaller(value_of(size) * (1 / shapes.Bs), Real(1)), cube = x * x * x;
    faded = {x * cube * (2 - x * cube), (8 / shapes.Bs) * cube * (1 - x * cube)};
  }

  /// g(0) s, of which the share f acts.
  template <typename Entry>
  static Vector<n, Entry> whole(const Stop &stop, const Vector<n, Entry> &s) {
    return make_vector<n>([&](int i) { return Real(stop.strength[i > 0].at_zero) * s[i]; });
  }
  Number fade() const { return Real(1) - faded.of(size); }

  /// g(b) - g(0) f(b)
  Number radial(const Stop &stop) const {
    const Number first = radial(stop.strength[0]);
    return is_isotropic ? first : first + across * (radial(stop.strength[1]) - first);
  }

  /// x . G y
  Real between(const Stop &stop, const Vector<n, Real> &x, const Vector<n, Real> &y) const {
    return value_of(fade()) * dot(x, whole(stop, y)) +
           value_of(radial(stop)) * dot(x, value(direction)) * dot(y, value(direction));
  }

  Number size, across{}; ///< b, and the share of b^2 that lies across the first axis
  Vector<n, Number> direction;

private:
  Number radial(const Strength &strength) const {
    SampleOf<Real> sum{strength.at_zero * faded.value, strength.at_zero * faded.slope};
    for (int band = 0; band < n_bands; ++band)
      sum = {sum.value + strength.steps[band] * ramps[band].value,
             sum.slope + strength.steps[band] * ramps[band].slope};
    return sum.of(size);
  }

  bool is_isotropic;
  std::array<SampleOf<Real>, n_bands> ramps;
  SampleOf<Real> faded; ///< 1 - f, which keeps its digits near the origin
};

/// Its state is B, and then each s_k.
class StopKernel : public KernelDefaults {
public:
  static constexpr Driver driver = Driver::B;
  static constexpr bool has_lanes = true;

  explicit StopKernel(StopShapes shapes) : shapes(std::move(shapes)) {}

  std::vector<std::string> state_names(unsigned int n_components) const;
  double cost() const { return static_cast<double>(shapes.stops.size()) / 12; }
  bool has_one_root(Driver /*given*/) const { return doubts.empty(); }
  std::vector<std::string> warnings() const { return doubts; }

  template <int n, typename Real>
  Vector<n, Real> start(const Step<Real> &step) const {
    return step.template read<n>(step.batch.old_state);
  }

  /// As its loss it gives the stops' work in a short step.
  template <int n, typename Real>
  Response<n, Real> advance(const DualVector<n, Real> &B, const Step<Real> &step) const {
    const Vector<n, Real> old_B = start<n>(step);
    const DualVector<n, Real> move = B - old_B;
    const Dual<n, Real> length = norm(move);
    const Mask<Real> is_short = length.value < shortest * shapes.Bs;
    const Stroke<n, Dual<n, Real>> stroke{move / larger(length, Dual<n, Real>(negligible)), length};

    const Stiffness<n, Dual<n, Real>> now(shapes, B);
    const Stiffness<n, Real> middle(shapes, 0.5 * (old_B + value(B)));
    DualVector<n, Real> whole;
    Dual<n, Real> radial;
    Real work = 0;
    for (std::size_t k = 0; k < shapes.stops.size(); ++k) {
      const Stop &stop = shapes.stops[k];
      const Vector<n, Real> old = old_stop<n>(step, k);
      auto [s, integral] = drag(old, stroke, stop.radius);
      if (any(is_short))
        s = select(is_short, nudge(old, move, stop.radius), s);
      step.write(step.batch.new_state, n * (k + 1), value(s));
      whole = whole + now.whole(stop, s);
      radial += now.radial(stop) * dot(s, now.direction);
      work = work + middle.between(stop, value(stroke.direction), integral);
    }
    step.write(step.batch.new_state, 0, value(B));
    return {reversible(now) + now.fade() * whole + radial * now.direction, B, work};
  }

  /// The loss is the work, less the rise in W and in the sum of s . G s / 2.
  template <int n, typename Real>
  Real complete_loss(Real work, const Step<Real> &step) const {
    const auto kept = [&](const std::size_t k) {
      const Strided<double> &state = step.batch.new_state;
      return step.template read<n>({&state(n * k, 0), state.stride});
    };
    const Vector<n, Real> move = kept(0) - start<n>(step);
    const Real length = norm(move);
    if (const Mask<Real> is_long = length > longest_piece(); any(is_long))
      work =
          select(is_long,
                 work_in_pieces<n>({move / larger(length, Real(negligible)), length}, step), work);

    const Stiffness<n, Real> before(shapes, start<n>(step)), now(shapes, kept(0));
    for (std::size_t k = 0; k < shapes.stops.size(); ++k) {
      const Stop &stop = shapes.stops[k];
      const Vector<n, Real> old = old_stop<n>(step, k), s = kept(k + 1);
      work = work - 0.5 * (now.between(stop, s, s) - before.between(stop, old, old));
    }
    return work;
  }

  std::vector<std::string> doubts;

private:
  /// Of Bs. Below it a step's direction has lost half its digits.
  static constexpr double shortest = 1e-8;

  /// Over which the G_k may be taken as constant, for the work.
  double longest_piece() const { return band_width(shapes.Bs) / 2; }

  template <int n, typename Real>
  static Vector<n, Real> old_stop(const Step<Real> &step, const std::size_t k) {
    const Strided<const double> &state = step.batch.old_state;
    return step.template read<n>({&state(n * (k + 1), 0), state.stride});
  }

  /// grad W
  template <int n, typename Real>
  DualVector<n, Real> reversible(const Stiffness<n, Dual<n, Real>> &at) const {
    const Dual<n, Real> &b = at.size, along = shapes.along(b.value).of(b);
    DualVector<n, Real> H = along * at.direction;
    if (!shapes.is_isotropic) {
      const Dual<n, Real> gap = shapes.across(b.value).of(b) - along,
                          turning = shapes.turning(b.value).of(b),
                          common = along + at.across * (gap - turning);
      H = make_vector<n>(
          [&](int i) { return (i > 0 ? common + turning : common) * at.direction[i]; });
    }
    for (int i = 0; i < n; ++i) // Stiffness has moved the origin
      H[i].value = select(b.value < 4 * negligible, 0, H[i].value);
    return H;
  }

  template <int n, typename Real>
  Real work_in_pieces(const Stroke<n, Real> &stroke, const Step<Real> &step) const {
    constexpr double max_pieces = 48; // twice from saturation to saturation
    const Real piece = larger(stroke.length * (1 / max_pieces), Real(longest_piece()));
    Real work = 0;
    for (Real from = 0; any(from < stroke.length); from = from + piece) {
      const Real low = smaller(from, stroke.length), high = smaller(from + piece, stroke.length);
      const Stiffness<n, Real> middle(shapes,
                                      start<n>(step) + (0.5 * (low + high)) * stroke.direction);
      for (std::size_t k = 0; k < shapes.stops.size(); ++k) {
        const auto up_to = [&](const Real &distance) {
          return drag<n, Real>(old_stop<n>(step, k), {stroke.direction, distance},
                               shapes.stops[k].radius)
              .integral;
        };
        work = work + middle.between(shapes.stops[k], stroke.direction, up_to(high) - up_to(low));
      }
    }
    return work;
  }

  StopShapes shapes;
};

} // namespace remanence::internal
