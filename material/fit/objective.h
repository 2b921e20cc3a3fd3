// How far a material is from the measurements.
#pragma once

#include "material/fit/family.h"
#include "material/fit/least_squares.h"

#include <remanence/fit.h>

namespace remanence::internal {

/// The one that reaches the highest field. There must be one.
const MeasuredLoop &largest_loop(const Measurement &measurement);

/// Of the largest loop, or of the data sheet.
Outline outline_of(const Measurement &measurement);

/// The falling branch of the settled loop, at the measured H. Throws ConvergenceError.
Curve simulate_branch(const std::shared_ptr<const Law> &law, double angle, double amplitude,
                      const std::vector<double> &H, double bias = 0);

class Objective {
public:
  /// Loops are thinned to about `n_points` each.
  Objective(std::vector<Measurement> measurements, std::size_t n_points, bool keeps_restriction);

  /// For loops their norm is the RMS error over the largest B. None if the material is not valid.
  Numbers operator()(const Material &material) const;

private:
  void add_sheet(const Measurement &measurement, const Material &material, double angle,
                 Numbers &residuals) const;

  std::vector<Measurement> measurements;
  std::vector<double> weights; ///< by loop
  bool keeps_restriction;
};

/// The material's errors at every point of the loops, as `falling` holds them.
FitResult compare(const Material &material, const std::vector<Measurement> &measurements);

} // namespace remanence::internal
