// Vectors of one to three plain or dual numbers.
#pragma once

#include "material/core/dual.h"

#include <array>
#include <cmath>
#include <type_traits>

namespace remanence::internal {

template <typename Number, int n>
struct SmallVector {
  std::array<Number, n> entries{};

  Number &operator[](int i) { return entries[i]; }
  const Number &operator[](int i) const { return entries[i]; }
};

template <int n>
using Vector = SmallVector<double, n>;
template <int n>
using DualVector = SmallVector<Dual<n>, n>;
/// A list of rows.
template <int n>
using Matrix = SmallVector<Vector<n>, n>;

/// The vector whose entry i is `entry(i)`.
template <int n, typename Entry>
inline auto make_vector(const Entry &entry) {
  SmallVector<std::decay_t<decltype(entry(0))>, n> result;
  for (int i = 0; i < n; ++i)
    result[i] = entry(i);
  return result;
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

template <typename X, typename Y, int n>
inline auto dot(const SmallVector<X, n> &x, const SmallVector<Y, n> &y) {
  auto sum = x[0] * y[0];
  for (int i = 1; i < n; ++i)
    sum += x[i] * y[i];
  return sum;
}

template <typename X, int n>
inline X norm(const SmallVector<X, n> &x) {
  using std::sqrt;
  return sqrt(dot(x, x));
}

template <typename X, int n>
inline auto apply(const Matrix<n> &matrix, const SmallVector<X, n> &x) {
  return make_vector<n>([&](int i) { return dot(matrix[i], x); });
}

template <int n>
inline Matrix<n> transpose(const Matrix<n> &matrix) {
  return make_vector<n>([&](int i) { return make_vector<n>([&](int j) { return matrix[j][i]; }); });
}

template <int n>
inline Matrix<n> product(const Matrix<n> &left, const Matrix<n> &right) {
  const Matrix<n> columns = transpose(right);
  return make_vector<n>([&](int i) { return apply(columns, left[i]); });
}

inline Vector<3> cross(const Vector<3> &x, const Vector<3> &y) {
  return {{x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]}};
}

/// Not finite if the matrix is singular.
template <int n>
inline Matrix<n> inverse(const Matrix<n> &m) {
  Matrix<n> cofactors;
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
template <int n>
inline DualVector<n> variable(const Vector<n> &x) {
  return make_vector<n>([&](int i) {
    Dual<n> entry(x[i]);
    entry.gradient[i] = 1;
    return entry;
  });
}

template <int n>
inline DualVector<n> constant(const Vector<n> &x) {
  return make_vector<n>([&](int i) { return Dual<n>(x[i]); });
}

template <int n>
inline Vector<n> value(const DualVector<n> &x) {
  return make_vector<n>([&](int i) { return x[i].value; });
}

template <int n>
inline Matrix<n> jacobian(const DualVector<n> &x) {
  return make_vector<n>([&](int i) { return Vector<n>{x[i].gradient}; });
}

/// f(x), given f and its Jacobian at the value of x.
template <int n>
inline DualVector<n> chain(const DualVector<n> &x, const Vector<n> &f, const Matrix<n> &df_dx) {
  DualVector<n> result = apply(df_dx, x);
  for (int i = 0; i < n; ++i)
    result[i].value = f[i];
  return result;
}

/// f(|x|) x / |x| for an odd function f, which returns a Sample.
template <int n, typename Odd>
inline DualVector<n> radial(const DualVector<n> &x, const Odd &f) {
  const Dual<n> length = norm(x);
  const Sample sample = f(length.value);
  // Near the origin the quotient's derivative would overflow, and f is straight there.
  if (length.value < 1e-100)
    return sample.slope * x;
  return (length.chain(sample.value, sample.slope) / length) * x;
}

} // namespace remanence::internal
