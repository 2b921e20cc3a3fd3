// The anhysteretic magnetisation of the Jiles-Atherton law, in the material frame:
//
//   Man_i = Ms_i L(|He| / a_i) He_i / |He|            L(x) = coth(x) - 1/x
#pragma once

#include "material/core/small_vector.h"

#include <remanence/parameters.h>

namespace remanence::internal {

class Anhysteretic {
public:
  explicit Anhysteretic(const Parameters &parameters);

  template <int n>
  DualVector<n> operator()(const DualVector<n> &He) const {
    const Vector<n> field = value(He);
    const double size = norm(field);
    const Vector<n> along = (size > 0 ? 1 / size : 0.0) * field;
    Vector<n> M;
    Matrix<n> dM;
    Shape shape{};
    for (int i = 0; i < n; ++i) {
      if (i == 0 || a[i] != a[i - 1])
        shape = shape_at(size / a[i]);
      const double scale = Ms[i] / a[i];
      M[i] = scale * shape.ratio * field[i];
      dM[i] = (scale * (shape.slope - shape.ratio) * along[i]) * along;
      dM[i][i] += scale * shape.ratio;
    }
    return chain(He, M, dM);
  }

  /// With per-axis parameters Man is not a gradient, so turning He takes work that no stored
  /// energy accounts for. This is that work over mu0, for a short move.
  template <int n>
  double turning_work(const Vector<n> &from, const Vector<n> &to) const {
    if (n == 1 || is_gradient)
      return 0;
    const double from_squared = dot(from, from), to_squared = dot(to, to);
    if (from_squared == 0 || to_squared == 0)
      return 0;
    const double size = (std::sqrt(from_squared) + std::sqrt(to_squared)) / 2;
    double work = 0;
    for (int i = 0; i < n; ++i)
      work += Ms[i] * a[i] * area_above_chord(size / a[i]) *
              (to[i] * to[i] / to_squared - from[i] * from[i] / from_squared);
    return work;
  }

  /// The field over which the curve bends.
  double width() const { return narrowest; }

  /// The largest dMan/dHe along an axis.
  double steepest(int axis) const { return Ms[axis] / (3 * a[axis]); }

private:
  struct Shape {
    double ratio; ///< L(x) / x
    double slope; ///< L'(x)
  };

  static Shape shape_at(double x);
  /// The integral of L from 0 to x, less x L(x) / 2.
  static double area_above_chord(double x);

  Vector<3> Ms;
  Vector<3> a;
  double narrowest;
  bool is_gradient;
};

} // namespace remanence::internal
