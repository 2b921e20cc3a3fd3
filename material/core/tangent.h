// Ways to check a point's whole tangent.
#pragma once

#include <remanence/material_point.h>

#include <cmath>

namespace remanence::internal {

/// Entries beyond the components in use are zero.
using Tangent = std::array<MaterialPoint::Field, 3>;

inline Tangent tangent_of(const MaterialPoint &point, const unsigned int n) {
  Tangent tangent{};
  for (unsigned int i = 0; i < n; ++i)
    for (unsigned int j = 0; j < n; ++j)
      tangent[i][j] = point.tangent(i, j);
  return tangent;
}

/// The derivative of `update` at `field`, by central differences.
template <typename Update>
Tangent differences(const Update &update, const MaterialPoint::Field &field, const unsigned int n,
                    const double h) {
  Tangent tangent{};
  for (unsigned int j = 0; j < n; ++j) {
    auto up = field, down = field;
    up[j] += h;
    down[j] -= h;
    const auto above = update(up), below = update(down);
    for (unsigned int i = 0; i < n; ++i)
      tangent[i][j] = (above[i] - below[i]) / (2 * h);
  }
  return tangent;
}

/// As a share of the first.
inline double mismatch(const Tangent &a, const Tangent &b) {
  double error = 0, size = 0;
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j) {
      error += std::abs(a[i][j] - b[i][j]);
      size += std::abs(a[i][j]);
    }
  return error / size;
}

inline Tangent transposed(const Tangent &a) {
  return {{{a[0][0], a[1][0], a[2][0]}, {a[0][1], a[1][1], a[2][1]}, {a[0][2], a[1][2], a[2][2]}}};
}

inline Tangent inverted(Tangent a, const unsigned int n) {
  for (unsigned int i = n; i < 3; ++i)
    a[i][i] = 1;
  const auto cofactor = [&](const unsigned int i, const unsigned int j) {
    return a[(i + 1) % 3][(j + 1) % 3] * a[(i + 2) % 3][(j + 2) % 3] -
           a[(i + 1) % 3][(j + 2) % 3] * a[(i + 2) % 3][(j + 1) % 3];
  };
  const double determinant =
      a[0][0] * cofactor(0, 0) + a[0][1] * cofactor(0, 1) + a[0][2] * cofactor(0, 2);
  Tangent inverse{};
  for (unsigned int i = 0; i < n; ++i)
    for (unsigned int j = 0; j < n; ++j)
      inverse[i][j] = cofactor(j, i) / determinant;
  return inverse;
}

/// Whether x . A x > 0 for every x: elimination on the symmetric part meets only positive pivots.
inline bool is_positive_definite(const Tangent &a, const unsigned int n) {
  Tangent s{};
  for (unsigned int i = 0; i < n; ++i)
    for (unsigned int j = 0; j < n; ++j)
      s[i][j] = a[i][j] + a[j][i];
  for (unsigned int k = 0; k < n; ++k) {
    if (!(s[k][k] > 0))
      return false;
    for (unsigned int i = k + 1; i < n; ++i)
      for (unsigned int j = k + 1; j < n; ++j)
        s[i][j] -= s[i][k] * s[k][j] / s[k][k];
  }
  return true;
}

} // namespace remanence::internal
