// The constants of a uniaxial film, equations (16) and (17). Each is blended between the easy axis
// (h = 0) and the hard plane (h = 1) by h(psi). Here the B of the equations is the polarisation J.
#pragma once

#include "material/laws/hodgdon/functions.h"

namespace remanence::internal {

/// tan x to rounding error below a right angle, by Lambert's continued fraction at x / 2. The
/// general function would take a third of an update's time.
template <typename Number>
Number acute_tan(const Number &x) {
  using Real = RealOf<Number>;
  const Real half = 0.5 * value_of(x), y = half * half, y2 = y * y;
  const Real over = half * (34459425 - 4729725 * y + y2 * (135135 - 990 * y + y2)),
             under = 34459425 - 16216200 * y + y2 * (945945 - 13860 * y + 45 * y2);
  const Real tangent = 2 * over * under / ((under - over) * (under + over));
  return SampleOf<Real>{tangent, 1 + tangent * tangent}.of(x);
}

class FilmConstants {
public:
  explicit FilmConstants(const Parameters &parameters);

  template <typename Number>
  SquareLoop<Number> at(const Number &h) const {
    const auto blend = [&](double SquareLoop<double>::*constant) {
      return ends[0].*constant + h * (ends[1].*constant - ends[0].*constant);
    };
    using Loop = SquareLoop<double>;
    return {blend(&Loop::A1), blend(&Loop::A2),    blend(&Loop::A3),
            blend(&Loop::A4), blend(&Loop::mu_cl), Bcl(),
            ends[0].r};
  }

  /// h and its slope, for psi from 0 to a right angle.
  Sample scaling_at(double psi) const;

  /// The same by cos psi, which spares an arctangent, with the given slope at the hard plane.
  CubicTable scaling_by_cosine(double first_slope) const;

  /// The integral of f from 0 to J >= 0.
  template <typename Number, typename Real>
  Number stored_energy(const Real &J, const Number &h) const {
    using std::log;
    const SquareLoop<Number> loop = at(h);
    const Real inside = smaller(J, Real(Bcl())), beyond = J - inside;
    const Number tangent = acute_tan(loop.A2 * inside), secant_squared = 1 + tangent * tangent;
    const Real &argument = value_of(secant_squared);
    const Number logarithm = SampleOf<Real>{log(argument), 1 / argument}.of(secant_squared);
    return 0.5 * loop.A1 / loop.A2 * logarithm +
           beyond * (loop.A1 * tangent + 0.5 * beyond / loop.mu_cl);
  }

  double Bcl() const { return ends[0].Bcl; }

  double alpha;

private:
  std::array<SquareLoop<double>, 2> ends;
  std::optional<MonotoneSpline> scaling_table;
};

/// The warning for a film whose major branch would be too flat at that J and h.
std::string broken_restriction(double J, double h);

} // namespace remanence::internal
