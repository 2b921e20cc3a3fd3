// Forward differentiation in n directions. A law states its update once, in these numbers, and
// the tangent is then the exact derivative of that update, sub-steps and all.
#pragma once

#include <array>
#include <cmath>

namespace remanence::internal {

template <int n>
struct Dual {
  double value = 0;
  std::array<double, n> gradient{};

  Dual() = default;
  Dual(double constant) : value(constant) {}

  /// f(this), given f and f' at its value.
  Dual chain(double f, double slope) const {
    Dual result(f);
    for (int i = 0; i < n; ++i)
      result.gradient[i] = slope * gradient[i];
    return result;
  }

  /// f(x, y), given f and its two partial derivatives.
  static Dual chain(double f, const Dual &x, double df_dx, const Dual &y, double df_dy) {
    Dual result(f);
    for (int i = 0; i < n; ++i)
      result.gradient[i] = df_dx * x.gradient[i] + df_dy * y.gradient[i];
    return result;
  }

  friend Dual operator-(const Dual &x) { return x.chain(-x.value, -1); }

  friend Dual operator+(const Dual &x, const Dual &y) {
    return chain(x.value + y.value, x, 1, y, 1);
  }
  friend Dual operator-(const Dual &x, const Dual &y) {
    return chain(x.value - y.value, x, 1, y, -1);
  }
  friend Dual operator*(const Dual &x, const Dual &y) {
    return chain(x.value * y.value, x, y.value, y, x.value);
  }
  friend Dual operator/(const Dual &x, const Dual &y) {
    const double reciprocal = 1 / y.value, quotient = x.value * reciprocal;
    return chain(quotient, x, reciprocal, y, -quotient * reciprocal);
  }

  friend Dual operator+(const Dual &x, double y) { return x.chain(x.value + y, 1); }
  friend Dual operator+(double x, const Dual &y) { return y + x; }
  friend Dual operator-(const Dual &x, double y) { return x + -y; }
  friend Dual operator-(double x, const Dual &y) { return y.chain(x - y.value, -1); }
  friend Dual operator*(const Dual &x, double y) { return x.chain(x.value * y, y); }
  friend Dual operator*(double x, const Dual &y) { return y * x; }
  friend Dual operator/(const Dual &x, double y) { return x * (1 / y); }

  Dual &operator+=(const Dual &y) { return *this = *this + y; }

  /// At zero, where a length has a cone, the derivative is taken as zero.
  friend Dual sqrt(const Dual &x) {
    const double root = std::sqrt(x.value);
    return x.chain(root, root > 0 ? 0.5 / root : 0);
  }
  friend Dual tan(const Dual &x) {
    const double tangent = std::tan(x.value);
    return x.chain(tangent, 1 + tangent * tangent);
  }
  friend Dual exp(const Dual &x) {
    const double power = std::exp(x.value);
    return x.chain(power, power);
  }
};

inline double value_of(double x) {
  return x;
}

template <int n>
double value_of(const Dual<n> &x) {
  return x.value;
}

template <int n>
Dual<n> larger(const Dual<n> &x, const Dual<n> &y) {
  return x.value < y.value ? y : x;
}

template <int n>
Dual<n> smaller(const Dual<n> &x, const Dual<n> &y) {
  return y.value < x.value ? y : x;
}

/// A function of one variable and its derivative, at one point.
struct Sample {
  double value;
  double slope;
};

} // namespace remanence::internal
