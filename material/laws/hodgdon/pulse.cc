#include "material/laws/hodgdon/pulse.h"

#include "material/core/validation.h"

#include <boost/math/special_functions/expint.hpp>
#include <boost/math/special_functions/legendre.hpp>

namespace remanence::internal {

double step_response(const double time, const double tau1, const double tau2) {
  if (time <= 0)
    return 0;
  return 1 - (boost::math::expint(1, time / tau2) - boost::math::expint(1, time / tau1)) /
                 std::log(tau2 / tau1);
}

std::vector<RelaxationTime> relaxation_times(const Parameters &parameters) {
  require_only_if(parameters, "tau2", parameters.count("tau1") != 0, "tau1");
  if (parameters.count("tau1") == 0)
    return {};
  const double tau1 = parameters.at("tau1").number(), ratio = parameters.at("tau2").number() / tau1;
  if (!(ratio >= 1 && ratio <= 1e12))
    throw ParameterError("tau2", "give a time from tau1 to 1e12 times tau1");
  // This many points hold the step response within 0.05 % at all times.
  const int n_points = 2 + static_cast<int>(0.9 * std::log(ratio));
  std::vector<RelaxationTime> times;
  for (const double x : boost::math::legendre_p_zeros<double>(n_points))
    for (const double node : x == 0 ? std::vector<double>{x} : std::vector<double>{-x, x})
      times.push_back(
          {tau1 * std::pow(ratio, (1 + node) / 2),
           1 / ((1 - x * x) * std::pow(boost::math::legendre_p_prime(n_points, x), 2))});
  return times;
}

} // namespace remanence::internal
