// Hodgdon's rate effect, equations (11) to (15): g becomes g (1 + gbar(B) c(|dH/dt|)), with
// gbar = (g/f' - 1) / (g/f' - 1 at B = 0), which for equations (6) is the paper's exponential.
//
// c is taken at the rate of the previous step. At the step's own rate H would not be a function
// of B, because a real c rises so steeply that a faster H can give a slower B.
#pragma once

#include "material/laws/hodgdon/memory_integral.h"

#include <remanence/internal/step.h>

namespace remanence::internal {

class RateEffect {
public:
  /// Nothing if the material has no rate table.
  static std::optional<RateEffect> of(const Parameters &parameters,
                                      const HodgdonFunctions &functions, double alpha);
  static std::vector<Parameter> parameters();

  template <int n, typename Real = double>
  struct State {
    Real H_rate, last_time_step;

    template <typename Visit>
    void members(Visit &&visit) {
      visit("H_rate", H_rate);
      visit("last_time_step", last_time_step);
    }
  };

  /// c for this step, which must start at the rate's own state.
  template <typename Real>
  Real strength(const Step<Real> &step) const {
    const auto old = step.template old<State<1, Real>>();
    const Real trust =
        smaller(Real(1), trusted_growth * (old.last_time_step + smoothing) / step.batch.time_step);
    const Real rate = trust * old.H_rate;
    if (!any(rate > slowest))
      return 0;
    return lane_by_lane<SampleOf<Real>>(rate, [this](double at) { return strength_at(at); }).value;
  }

  template <typename Real>
  void remember(const Step<Real> &step, const Real &change_in_H) const {
    const double time_step = step.batch.time_step;
    const double kept = smoothing > 0 ? exp(-time_step / smoothing) : 0.0;
    const auto old = step.template old<State<1, Real>>();
    step.keep(State<1, Real>{kept * old.H_rate + (1 - kept) * change_in_H / time_step,
                             isfinite(time_step) ? time_step : 0.0});
  }

  /// Of g gbar.
  MemoryIntegral memory;

private:
  /// The rate of a step that was over this many times shorter says little about this one.
  static constexpr double trusted_growth = 4;

  RateEffect(const HodgdonFunctions &functions, double alpha, const Value::Columns &table,
             double smoothing);

  /// c and its slope against the logarithm of the rate.
  Sample strength_at(double rate) const;

  std::vector<double> log_rates, strengths;
  double slowest, smoothing;
};

} // namespace remanence::internal
