// The anhysteretic magnetisation of the Jiles-Atherton law, in the material frame:
//
//   Man_i = Ms_i L(|He| / a_i) He_i / |He|     for a Shape L, or
//   Man = Ms m(He / a)                         for the general, uniaxial function m.
#pragma once

#include "material/core/frame.h"
#include "material/laws/jiles_atherton/shapes.h"
#include "material/laws/jiles_atherton/uniaxial_moment.h"

#include <memory>

namespace remanence::internal {

class Anhysteretic {
public:
  explicit Anhysteretic(const Parameters &parameters);

  /// The rows of the law's parameter table that choose the curve.
  static std::vector<Parameter> parameters();

  /// Man and dMan/dHe.
  template <int n>
  std::pair<Vector<n>, Matrix<n>> at(const Vector<n> &He) const {
    if (moment)
      return uniaxial(He);
    const double size = norm(He);
    const Vector<n> along = (size > 0 ? 1 / size : 0.0) * He;
    Vector<n> M;
    Matrix<n> dM;
    Shape::Point point{};
    for (int i = 0; i < n; ++i) {
      if (i == 0 || a[i] != a[i - 1])
        point = shape(size / a[i]);
      const double scale = Ms[i] / a[i];
      M[i] = scale * point.ratio * He[i];
      dM[i] = (scale * (point.slope - point.ratio) * along[i]) * along;
      dM[i][i] += scale * point.ratio;
    }
    return {M, dM};
  }

  template <int n>
  DualVector<n> operator()(const DualVector<n> &He) const {
    const auto [M, dM] = at(value(He));
    return chain(He, M, dM);
  }

  /// With per-axis parameters Man is not a gradient, so turning He takes work that no stored
  /// energy accounts for. This is that work over mu0, for a short move.
  template <int n>
  double turning_work(const Vector<n> &from, const Vector<n> &to) const {
    if (n == 1 || !area_above_chord)
      return 0;
    const double from_squared = dot(from, from), to_squared = dot(to, to);
    if (from_squared == 0 || to_squared == 0)
      return 0;
    const double size = (std::sqrt(from_squared) + std::sqrt(to_squared)) / 2;
    double work = 0;
    for (int i = 0; i < n; ++i)
      work += Ms[i] * a[i] * (*area_above_chord)(size / a[i]).value *
              (to[i] * to[i] / to_squared - from[i] * from[i] / from_squared);
    return work;
  }

  /// Short where Man bends and growing in saturation, so that even 100 T takes few sub-steps.
  template <typename Number>
  Number substep_length(const Number &He_squared) const {
    using std::sqrt;
    return 0.125 * sqrt(He_squared + width * width);
  }

  /// A bound on dMan/dHe along an axis.
  double steepest(int axis) const { return Ms[axis] / a[axis] * shape.steepest(); }

private:
  template <int n>
  std::pair<Vector<n>, Matrix<n>> uniaxial(const Vector<n> &He) const {
    const auto [m, slope] =
        (*moment)(make_vector<3>([&](int i) { return i < n ? He[i] / a[0] : 0.0; }));
    Matrix<n> dM;
    for (int i = 0; i < n; ++i)
      dM[i] = (Ms[0] / a[0]) * leading<n>(slope[i]);
    return {Ms[0] * leading<n>(m), dM};
  }

  Vector<3> Ms;
  Vector<3> a;
  Shape shape; ///< for the general function, its steepest limit
  double width;
  std::shared_ptr<const UniaxialMoment> moment;
  std::optional<MonotoneSpline> area_above_chord; ///< the integral of L to x, less x L(x) / 2
};

} // namespace remanence::internal
