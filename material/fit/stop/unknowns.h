// The non-negative numbers in which a `stop` law's H on a line is linear.
//
// For each axis they are the rise of the curve between its knots and, for each stop, the heights of
// a constant and of rising and falling ramps, all in A/m. Each ramp brings its own guard into h.
// The constants of the sheets come last.
#pragma once

#include "material/fit/stop/evidence.h"
#include "material/fit/stop/rounded.h"
#include "material/fit/stop/sheet_terms.h"
#include "material/laws/stop/shapes.h"

#include <Eigen/Core>

namespace remanence::internal {

/// known + of . x
struct Linear {
  Eigen::VectorXd of;
  double known = 0;
};

class StopUnknowns {
public:
  /// `coercivity` is a rough one, which sets scales.
  StopUnknowns(const Evidence &evidence, double Bs, double coercivity);

  Eigen::Index size() const { return first_of_sheet + Eigen::Index{sheet_unknowns.size()}; }

  /// H along B, at a point of a settled loop.
  Linear field(double across, const Swing &swing, double B, bool is_rising) const;
  /// The area of that loop.
  Linear area(double across, const Swing &swing) const;
  /// Only the constant of the sheets with this position in `sheet_unknowns`.
  Eigen::Index of_sheet(const std::size_t which) const {
    return first_of_sheet + static_cast<Eigen::Index>(which);
  }

  /// Combinations that should be small, and are near 1 where they are not.
  std::vector<Linear> roughness() const; ///< of the curves' slopes
  std::vector<Linear> weights() const;   ///< of the stops

  /// Bs and the tables.
  Parameters parameters(const Eigen::VectorXd &x) const;

  /// The law passes a cubic through the knots, where `field` takes straight lines. This is what
  /// that adds to H, as a function of the share across and of B.
  std::function<double(double, double)> curvature(const Eigen::VectorXd &x) const;

private:
  static constexpr int n_ramps = n_bands - 1, per_stop = 1 + 2 * n_ramps;
  using PerStop = Eigen::Matrix<double, per_stop, 1>;

  struct Axis {
    Curve knots; ///< on the outline
    double least_slope;
    Eigen::Index first_rise, first_stop;

    Eigen::Index n_rises() const { return first_stop - first_rise; }
  };

  /// What each of a stop's unknowns adds at |B| to its sliding field, and to h.
  std::pair<PerStop, PerStop> shapes_at(double B) const;
  double share_of(std::size_t axis, double across) const;
  void add_curve(const Axis &axis, double B, double weight, Linear &sum) const;
  Eigen::Index first_of(const Axis &axis, std::size_t stop) const;
  Value::Columns stops_of(const Axis &axis, const Eigen::VectorXd &x) const;
  double unguarded(const Axis &axis, const Eigen::VectorXd &x, double B) const;
  Value::Columns curve_of(const Axis &axis, const Eigen::VectorXd &x) const;

  double Bs, coercivity;
  std::vector<double> radii;
  std::vector<Axis> axes;
  Eigen::Index first_of_sheet = 0;
};

} // namespace remanence::internal
