// The currents that flux along a conducting sheet induces in it, as a field to add to any law's:
//
//   H = H_law(B) + H_eddy + H_excess             v = dB/dt,  c = thickness^2 / (12 resistivity)
//   H_eddy   = skin_share ladder + c (1 - skin_share + eddy_rise |B|^2) v
//   H_excess = (excess + excess_rise |B|^2) v / (|v|^2 + (1 T/s)^2)^(1/4) + viscosity v
//
// B is the mean over the thickness, in T, and H is at the surface, in A/m. The ladder is the eddy
// field of a linear sheet with mu = mu0 skin_mu_r, as three stages of its continued fraction:
//
//   ladder = (x coth x - 1) B / mu               x^2 = j omega mu thickness^2 / (4 resistivity)
//   x coth x - 1  ~  x^2 / (3 + x^2 / (5 + x^2 / (7 + x^2 / (9 + x^2 / 11))))
//
// It tends to the classical c v at low frequency. The excess field is that of Bertotti's theory,
// with its root rounded off at rest, where the tangent would be infinite. The viscosity gives the
// residual loss of a ferrite or a powder.
#pragma once

#include <remanence/law.h>

#include <array>
#include <complex>

namespace remanence::internal {

/// In T/s. Below this rate the excess field is linear in v.
inline constexpr double excess_rounding_rate = 1;

/// The default `skin_share` of a law that saturates, which weakens the skin effect. It was chosen
/// on two makers' loss tables.
inline constexpr double saturating_skin_share = 0.7;

/// c, in A/m for each T/s.
inline double classical_drag(const double thickness, const double resistivity) {
  return thickness * thickness / (12 * resistivity);
}

/// The continued fraction in partial fractions, which are a dashpot and two Maxwell elements:
///
///   ladder = direct v + sum of drag u            lag du/dt + u = v
struct Ladder {
  Ladder(double classical_drag, double skin_mu_r);

  /// The complex ladder / B at so many Hz, in A/m/T. A cycle of peak B loses pi B^2 times its
  /// imaginary part.
  std::complex<double> H_per_B(double frequency) const;

  struct Element {
    double drag; ///< A/m for each T/s
    double lag;  ///< s
  };
  double direct;
  std::array<Element, 2> elements;
};

/// The constants of the formulas above.
struct Sheet {
  double classical_drag = 0; ///< 0 with no thickness
  double skin_mu_r = 1, skin_share = 1;
  double eddy_rise = 0, excess = 0, excess_rise = 0, viscosity = 0;
};

/// The defaults of the two skin keys.
struct Skin {
  double mu_r, share;
};

/// From the law's quasi-static initial curve, along its most permeable direction.
Skin usual_skin(const std::shared_ptr<const Law> &law);

} // namespace remanence::internal
