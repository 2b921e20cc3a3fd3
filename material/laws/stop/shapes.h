// The functions of |B| that a `stop` material's tables stand for.
#pragma once

#include "material/core/cubic_table.h"

#include <remanence/parameters.h>

#include <array>
#include <vector>

namespace remanence::internal {

/// A stop's strength is given for this many bands of |B|: six up to Bs, and one beyond. It passes
/// from each to the next along a ramp, and after the last to zero.
inline constexpr int n_bands = 7;
using Bands = std::array<double, n_bands>;

constexpr double band_width(const double Bs) {
  return Bs / (n_bands - 1);
}

/// It rises from 0 in the middle of the band before to 1 in the middle of the band after, with a
/// continuous slope. Strengths are thus quadratic B-splines.
template <typename Real>
SampleOf<Real> ramp_after(const int band, const Real &B, const double width) {
  const Real x = larger(smaller(B * (1 / width) - (band + 1), Real(1)), Real(-1)),
             slope = 1 - abs(x);
  return {0.5 + 0.5 * x * (1 + slope), slope * (1 / width)};
}

/// In A/m/T.
struct Strength {
  double at_zero = 0;
  Bands steps = {}; ///< the height of each ramp
};

struct Stop {
  double radius;
  std::array<Strength, 2> strength; ///< along the first axis, and across it
};

/// What keeps H rising against a stop whose strength varies: the height of each ramp in h, in A/m.
Bands guard_of(const std::vector<Stop> &stops, int axis);

/// The `curve` table alone: a monotone cubic, and beyond its last point an approach to Bs.
CubicTable base_curve(const Value::Columns &table, double Bs, const std::string &key,
                      std::vector<double> &nodes);

struct StopShapes {
  /// Throws ParameterError.
  static StopShapes of(const Parameters &parameters);

  double Bs;
  bool is_isotropic;
  std::vector<Stop> stops;
  CubicTable along, across; ///< h, with its guard
  CubicTable turning;       ///< 2 (W_across - W_along) / |B|, where W is the integral of h
};

std::vector<Column> curve_columns();
std::vector<Column> stop_columns();

} // namespace remanence::internal
