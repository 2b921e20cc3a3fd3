// Hodgdon's rate effect, equations (11) to (15): g becomes g (1 + gbar(B) c(|dH/dt|)), with
// gbar = (g/f' - 1) / (g/f' - 1 at B = 0), which for equations (6) is the paper's exponential.
//
// c is taken at the rate of the previous step. At the step's own rate H would not be a function
// of B, because a real c rises so steeply that a faster H can give a slower B.
#pragma once

#include "material/core/kernel.h"
#include "material/laws/hodgdon/memory_integral.h"

namespace remanence::internal {

class RateEffect {
public:
  /// Nothing if the material has no rate table.
  static std::optional<RateEffect> of(const Parameters &parameters,
                                      const HodgdonFunctions &functions, double alpha);
  static std::vector<Parameter> parameters();

  static std::vector<std::string> state_names() { return {"H_rate", "last_time_step"}; }

  /// c for this step. The rate's state starts at `entry`.
  template <typename Real>
  Real strength(const Step<Real> &step, const std::size_t entry) const {
    // The rate of a much shorter step says little about this one.
    const Real trust =
        smaller(Real(1), 4 * (step.old_entry(entry + 1) + smoothing) / step.batch.time_step);
    const Real rate = trust * step.old_entry(entry);
    if (!any(rate > slowest))
      return 0;
    return lane_by_lane<SampleOf<Real>>(rate, [this](double at) { return strength_at(at); }).value;
  }

  template <typename Real>
  void remember(const Step<Real> &step, const std::size_t entry, const Real &change_in_H) const {
    const double time_step = step.batch.time_step;
    const double kept = smoothing > 0 ? exp(-time_step / smoothing) : 0.0;
    step.set_entry(entry, kept * step.old_entry(entry) + (1 - kept) * change_in_H / time_step);
    step.set_entry(entry + 1, isfinite(time_step) ? time_step : 0.0);
  }

  /// Of g gbar.
  MemoryIntegral memory;

private:
  RateEffect(const HodgdonFunctions &functions, double alpha, const Value::Columns &table,
             double smoothing);

  /// c and its slope against the logarithm of the rate.
  Sample strength_at(double rate) const;

  std::vector<double> log_rates, strengths;
  double slowest, smoothing;
};

} // namespace remanence::internal
