// All the measurements of a fit as loops, curves and losses of a cycle, and what they say at a
// glance.
#pragma once

#include "material/fit/stop/cycle.h"

#include <remanence/fit.h>

namespace remanence::internal {

/// Where a datum comes from.
struct Origin {
  std::size_t measurement;
  double across; ///< the share of the second axis in its direction; 0 if all lie in one
};

struct Evidence {
  /// Throws InputError if a law cannot be made of them.
  Evidence(const std::vector<Measurement> &measurements, std::optional<double> density);

  struct Loop : Origin, Cycle {
    double frequency;
  };
  struct Loss : Origin {
    Swing swing;
    Flux flux;
    double frequency;
    double energy; ///< J/m^3 in a cycle
    bool is_of_loop;
  };
  struct NormalCurve : Origin, Curve {};
  /// A data sheet's coercivity or remanence, on the falling branch from `top`.
  struct Crossing : Origin {
    double top, H, B;
  };

  std::vector<Loop> loops;
  std::vector<Loss> losses;
  std::vector<NormalCurve> curves;
  std::vector<Crossing> crossings;

  /// For each axis, roughly its normal curve: rising from the origin, and no flatter than vacuum.
  std::vector<Curve> outlines;
  double largest_B = 0;
  double largest_mu_r = 0; ///< of B / H at a tip

  const Curve &outline_of(const Origin &origin) const;

private:
  void add_curves(const Measurement &measurement, const Origin &origin);
  void add_losses(const Measurement &measurement, const Origin &origin,
                  std::optional<double> density);
  Curve outline_near(double across) const;
};

/// The polarisation at which the data's curves seem to end.
double likely_saturation(const Evidence &evidence);

} // namespace remanence::internal
