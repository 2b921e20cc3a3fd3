// Vectors of one to three plain or dual numbers.
#pragma once

#include <remanence/internal/dual.h>

#include <array>
#include <cmath>
#include <type_traits>

namespace remanence::internal {

/// A length below this is zero to any law, and its square and reciprocal still fit in a double.
inline constexpr double negligible = 1e-100;

template <typename Number, int n>
struct SmallVector {
  std::array<Number, n> entries{};

  Number &operator[](int i) { return entries[i]; }
  const Number &operator[](int i) const { return entries[i]; }
};

template <int n, typename Real = double>
using Vector = SmallVector<Real, n>;
template <int n, typename Real = double>
using DualVector = SmallVector<Dual<n, Real>, n>;
/// A list of rows.
template <int n, typename Real = double>
using Matrix = SmallVector<Vector<n, Real>, n>;

/// The vector whose entry i is `entry(i)`.
template <int n, typename Entry>
inline auto make_vector(const Entry &entry) {
  return SmallVector<std::decay_t<decltype(entry(0))>, n>{make_array<n>(entry)};
}

template <typename Condition, typename X, int n>
inline auto select(const Condition &mask, const SmallVector<X, n> &yes,
                   const SmallVector<X, n> &no) {
  return make_vector<n>([&](int i) { return select(mask, yes[i], no[i]); });
}

template <typename X, typename Y, int n>
inline auto operator+(const SmallVector<X, n> &x, const SmallVector<Y, n> &y) {
  return make_vector<n>([&](int i) { return x[i] + y[i]; });
}

template <typename X, typename Y, int n>
inline auto operator-(const SmallVector<X, n> &x, const SmallVector<Y, n> &y) {
  return make_vector<n>([&](int i) { return x[i] - y[i]; });
}

template <typename Factor, typename X, int n>
inline auto operator*(const Factor &factor, const SmallVector<X, n> &x) {
  return make_vector<n>([&](int i) { return factor * x[i]; });
}

template <typename X, int n, typename Divisor>
inline auto operator/(const SmallVector<X, n> &x, const Divisor &divisor) {
  return (1.0 / divisor) * x;
}

template <typename X, typename Y, int n>
inline auto dot(const SmallVector<X, n> &x, const SmallVector<Y, n> &y) {
  static_assert(n <= 3);
  if constexpr (n == 1)
    return x[0] * y[0];
  else if constexpr (n == 2)
    return x[0] * y[0] + x[1] * y[1];
  else
    return x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
}

template <typename X, int n>
inline X norm(const SmallVector<X, n> &x) {
  return sqrt(dot(x, x));
}

template <typename Real, typename X, int n>
inline auto apply(const Matrix<n, Real> &matrix, const SmallVector<X, n> &x) {
  return make_vector<n>([&](int i) { return dot(matrix[i], x); });
}

template <int n, typename Real>
inline Matrix<n, Real> transpose(const Matrix<n, Real> &matrix) {
  return make_vector<n>([&](int i) { return make_vector<n>([&](int j) { return matrix[j][i]; }); });
}

template <int n, typename X, typename Y>
inline auto product(const Matrix<n, X> &left, const Matrix<n, Y> &right) {
  const Matrix<n, Y> columns = transpose(right);
  return make_vector<n>([&](int i) { return apply(columns, left[i]); });
}

template <typename Real = double>
inline Vector<3, Real> cross(const Vector<3, Real> &x, const Vector<3, Real> &y) {
  return {{x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]}};
}

/// Not finite if the matrix is singular.
template <int n, typename Real>
inline Matrix<n, Real> inverse(const Matrix<n, Real> &m) {
  Matrix<n, Real> cofactors;
  if constexpr (n == 1) {
    cofactors[0][0] = 1;
  } else if constexpr (n == 2) {
    cofactors[0] = {{m[1][1], -m[1][0]}};
    cofactors[1] = {{-m[0][1], m[0][0]}};
  } else {
    cofactors = make_vector<3>([&](int i) { return cross(m[(i + 1) % 3], m[(i + 2) % 3]); });
  }
  return (1 / dot(m[0], cofactors[0])) * transpose(cofactors);
}

/// x as the variable of differentiation.
template <int n, typename Real>
inline DualVector<n, Real> variable(const Vector<n, Real> &x) {
  return make_vector<n>(
      [&](int i) { return Dual<n, Real>(x[i], [&](int j) { return Real(i == j ? 1 : 0); }); });
}

template <int n, typename Real>
inline DualVector<n, Real> constant(const Vector<n, Real> &x) {
  return make_vector<n>([&](int i) { return Dual<n, Real>(x[i]); });
}

template <int n, typename Number>
inline auto value(const SmallVector<Number, n> &x) {
  return make_vector<n>([&](int i) { return value_of(x[i]); });
}

template <int n, typename Real>
inline Matrix<n, Real> jacobian(const DualVector<n, Real> &x) {
  return make_vector<n>([&](int i) { return Vector<n, Real>{x[i].gradient}; });
}

/// f(x), given f and its Jacobian at the value of x.
template <int n, typename Real>
inline DualVector<n, Real> chain(const DualVector<n, Real> &x, const Vector<n, Real> &f,
                                 const Matrix<n, Real> &df_dx) {
  const DualVector<n, Real> change = apply(df_dx, x);
  return make_vector<n>(
      [&](int i) { return Dual<n, Real>(f[i], [&](int j) { return change[i].gradient[j]; }); });
}

/// f(|x|) x / |x| for an odd function f, which returns a Sample.
template <int n, typename Odd>
inline DualVector<n> radial(const DualVector<n> &x, const Odd &f) {
  const Dual<n> length = norm(x);
  const Sample sample = f(length.value);
  // Near the origin the quotient's derivative would overflow, and f is straight there.
  if (length.value < negligible)
    return sample.slope * x;
  return (sample.of(length) / length) * x;
}

} // namespace remanence::internal
