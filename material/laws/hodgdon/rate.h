// Hodgdon's rate effect, equations (11) to (15): g becomes g (1 + gbar(B) c(|dH/dt|)), with
// gbar = (g/f' - 1) / (g/f' - 1 at B = 0), which for equations (6) is the paper's exponential.
//
// c is taken at the rate of the previous step. At the step's own rate H would not be a function
// of B, because a real c rises so steeply that a faster H can give a slower B.
#pragma once

#include "material/core/kernel_law.h"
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
  double strength(const Step &step, std::size_t entry) const;
  void remember(const Step &step, std::size_t entry, double change_in_H) const;

  /// Of g gbar.
  MemoryIntegral memory;

private:
  RateEffect(const HodgdonFunctions &functions, double alpha, const Value::Columns &table,
             double smoothing);

  std::vector<double> log_rates, strengths;
  double smoothing;
};

} // namespace remanence::internal
