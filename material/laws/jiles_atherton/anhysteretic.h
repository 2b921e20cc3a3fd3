// The anhysteretic magnetisation of the Jiles-Atherton law, in the material frame:
//
//   Man_i = Ms_i L(|He| / a_i) He_i / |He|     for a Shape L, or
//   Man = Ms m(He / a)                         for the general, uniaxial function m.
#pragma once

#include "material/laws/jiles_atherton/shapes.h"
#include "material/laws/jiles_atherton/uniaxial_moment.h"

#include <remanence/internal/frame.h>

#include <memory>

namespace remanence::internal {

class Anhysteretic {
public:
  explicit Anhysteretic(const Parameters &parameters);

  /// The rows of the law's parameter table that choose the curve.
  static std::vector<Parameter> parameters();

  /// Man and dMan/dHe.
  template <int n, typename Real>
  std::pair<Vector<n, Real>, Matrix<n, Real>> at(const Vector<n, Real> &He) const {
    if (moment)
      return out_of_line(He[0], [&](const Real & /*lanes*/) { return uniaxial(He); });
    const Real size = norm(He);
    const Vector<n, Real> along = select(size > 0, 1 / size, 0) * He;
    Shape::Point<Real> point{};
    const auto L = make_vector<n>([&](int i) {
      if (i == 0 || a[i] != a[i - 1])
        point = shape(size * per_a[i]);
      return point;
    });
    const auto secant = make_vector<n>([&](int i) { return Ms[i] * per_a[i] * L[i].ratio; });
    const auto row = [&](int i) {
      Vector<n, Real> dM = ((Ms[i] * per_a[i] * L[i].slope - secant[i]) * along[i]) * along;
      dM[i] = dM[i] + secant[i];
      return dM;
    };
    return {make_vector<n>([&](int i) { return secant[i] * He[i]; }), make_vector<n>(row)};
  }

  template <int n, typename Real>
  DualVector<n, Real> operator()(const DualVector<n, Real> &He) const {
    const auto [M, dM] = at(value(He));
    return chain(He, M, dM);
  }

  /// With per-axis parameters Man is not a gradient, so turning He takes work that no stored
  /// energy accounts for. This is that work over mu0, for a short move.
  template <int n, typename Real>
  Real turning_work(const Vector<n, Real> &from, const Vector<n, Real> &to) const {
    if (n == 1 || !area_above_chord)
      return 0;
    const Real from_squared = dot(from, from), to_squared = dot(to, to);
    const Real size = (sqrt(from_squared) + sqrt(to_squared)) / 2;
    const auto area = make_vector<n>(
        [&](int i) { return Ms[i] * a[i] * (*area_above_chord)(size * per_a[i]).value; });
    const auto turn = make_vector<n>(
        [&](int i) { return to[i] * to[i] / to_squared - from[i] * from[i] / from_squared; });
    return select(from_squared > 0 && to_squared > 0, dot(area, turn), 0);
  }

  /// Short where Man bends and growing in saturation, so that even 100 T takes few sub-steps.
  template <typename Number>
  Number substep_length(const Number &He_squared) const {
    constexpr double substeps_per_width = 8;
    return (1 / substeps_per_width) * sqrt(He_squared + width * width);
  }

  /// Where Man is well on its way to saturation.
  double knee() const { return 2 * width; }

  /// A bound on dMan/dHe along an axis.
  double steepest(int axis) const { return Ms[axis] / a[axis] * shape.steepest(); }

private:
  template <int n, typename Real>
  std::pair<Vector<n, Real>, Matrix<n, Real>> uniaxial(const Vector<n, Real> &He) const {
    const auto [m, slope] = (*moment)(per_a[0] * He);
    return {Ms[0] * m, (Ms[0] * per_a[0]) * slope};
  }

  Vector<3> Ms;
  Vector<3> a, per_a;
  Shape shape; ///< for the general function, its steepest limit
  double width;
  std::shared_ptr<const UniaxialMoment> moment;
  std::optional<MonotoneSpline> area_above_chord; ///< the integral of L to x, less x L(x) / 2
};

} // namespace remanence::internal
