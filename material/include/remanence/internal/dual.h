// Forward differentiation in n directions. A law states its update once, in these numbers, and
// the tangent is then the exact derivative of that update, sub-steps and all.
#pragma once

#include <remanence/internal/lanes.h>

#include <array>

namespace remanence::internal {

template <int n, typename Real = double>
struct Dual {
  Real value = 0;
  std::array<Real, n> gradient{};

  Dual() = default;
  Dual(const Real &constant) : value(constant) {}
  template <typename Derivative>
  Dual(const Real &value, const Derivative &derivative)
      : value(value), gradient(make_array<n>(derivative)) {}

  /// f(this), given f and f' at its value.
  Dual chain(const Real &f, const Real &slope) const {
    return {f, [&](int i) { return slope * gradient[i]; }};
  }

  /// f(x, y), given f and its two partial derivatives.
  static Dual chain(const Real &f, const Dual &x, const Real &df_dx, const Dual &y,
                    const Real &df_dy) {
    return {f, [&](int i) { return df_dx * x.gradient[i] + df_dy * y.gradient[i]; }};
  }

  friend Dual operator-(const Dual &x) {
    return {-x.value, [&](int i) { return -x.gradient[i]; }};
  }

  friend Dual operator+(const Dual &x, const Dual &y) {
    return {x.value + y.value, [&](int i) { return x.gradient[i] + y.gradient[i]; }};
  }
  friend Dual operator-(const Dual &x, const Dual &y) {
    return {x.value - y.value, [&](int i) { return x.gradient[i] - y.gradient[i]; }};
  }
  friend Dual operator*(const Dual &x, const Dual &y) {
    return chain(x.value * y.value, x, y.value, y, x.value);
  }
  friend Dual operator/(const Dual &x, const Dual &y) {
    const Real reciprocal = 1 / y.value, quotient = x.value * reciprocal;
    return chain(quotient, x, reciprocal, y, -quotient * reciprocal);
  }

  friend Dual operator+(const Dual &x, const Real &y) {
    return {x.value + y, [&](int i) { return x.gradient[i]; }};
  }
  friend Dual operator+(const Real &x, const Dual &y) { return y + x; }
  friend Dual operator-(const Dual &x, const Real &y) { return x + -y; }
  friend Dual operator-(const Real &x, const Dual &y) { return -y + x; }
  friend Dual operator*(const Dual &x, const Real &y) { return x.chain(x.value * y, y); }
  friend Dual operator*(const Real &x, const Dual &y) { return y * x; }
  friend Dual operator/(const Dual &x, const Real &y) { return x * (1 / y); }
  friend Dual operator/(const Real &x, const Dual &y) {
    const Real reciprocal = 1 / y.value, quotient = x * reciprocal;
    return y.chain(quotient, -quotient * reciprocal);
  }

  Dual &operator+=(const Dual &y) { return *this = *this + y; }
  Dual &operator-=(const Dual &y) { return *this = *this - y; }
  Dual &operator*=(const Dual &y) { return *this = *this * y; }

  /// At zero, where a length has a cone, the derivative is taken as zero.
  friend Dual sqrt(const Dual &x) {
    const Real root = sqrt(x.value);
    return x.chain(root, select(root > 0, 0.5 / root, 0));
  }
  friend Dual tan(const Dual &x) {
    const Real tangent = tan(x.value);
    return x.chain(tangent, 1 + tangent * tangent);
  }
  friend Dual exp(const Dual &x) {
    const Real power = exp(x.value);
    return x.chain(power, power);
  }

  // These have no SIMD form.
  friend Dual abs(const Dual &x) { return x.value < 0 ? -x : x; }
  friend Dual log(const Dual &x) { return x.chain(std::log(x.value), 1 / x.value); }
  friend Dual sin(const Dual &x) { return x.chain(std::sin(x.value), std::cos(x.value)); }
  friend Dual cos(const Dual &x) { return x.chain(std::cos(x.value), -std::sin(x.value)); }
  friend Dual atan(const Dual &x) {
    return x.chain(std::atan(x.value), 1 / (1 + x.value * x.value));
  }
  friend Dual tanh(const Dual &x) {
    const Real y = std::tanh(x.value);
    return x.chain(y, 1 - y * y);
  }
  friend Dual pow(const Dual &x, const double power) {
    return x.chain(std::pow(x.value, power), power == 0 ? 0 : power * std::pow(x.value, power - 1));
  }

  friend Dual select(const Mask<Real> &mask, const Dual &yes, const Dual &no) {
    if constexpr (is_scalar<Real>)
      return mask ? yes : no;
    else
      return {select(mask, yes.value, no.value),
              [&](int i) { return select(mask, yes.gradient[i], no.gradient[i]); }};
  }
};

// A `Number` is a Real or a Dual.

template <typename Real>
inline const Real &value_of(const Real &x) {
  return x;
}

template <int n, typename Real>
inline const Real &value_of(const Dual<n, Real> &x) {
  return x.value;
}

template <typename Number>
using RealOf = std::decay_t<decltype(value_of(std::declval<Number>()))>;

template <typename Number>
inline Number larger(const Number &x, const Number &y) {
  return select(value_of(x) < value_of(y), y, x);
}

template <typename Number>
inline Number smaller(const Number &x, const Number &y) {
  return select(value_of(y) < value_of(x), y, x);
}

/// A function of one variable and its derivative, at one point.
template <typename Real>
struct SampleOf {
  Real value;
  Real slope;

  /// The function of x, where x has the value that was sampled.
  template <int n>
  Dual<n, Real> of(const Dual<n, Real> &x) const {
    return x.chain(value, slope);
  }
  Real of(const Real & /*x*/) const { return value; }

  friend SampleOf select(const Mask<Real> &mask, const SampleOf &yes, const SampleOf &no) {
    return {select(mask, yes.value, no.value), select(mask, yes.slope, no.slope)};
  }
};

using Sample = SampleOf<double>;

} // namespace remanence::internal
