#pragma once

#include <boost/math/policies/policy.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <cmath>

namespace remanence::internal {

/// Boost.Math in plain doubles, and without exceptions, which a law must not throw.
using QuietMath = boost::math::policies::policy<
    boost::math::policies::promote_double<false>,
    boost::math::policies::domain_error<boost::math::policies::ignore_error>,
    boost::math::policies::overflow_error<boost::math::policies::ignore_error>,
    boost::math::policies::evaluation_error<boost::math::policies::ignore_error>>;

/// A root between low < high, to a share `tolerance` of that interval. If f does not change sign,
/// the end at which it is smaller.
template <typename Function>
double root_between(const Function &f, const double low, const double high,
                    const double tolerance = 1e-13) {
  const double at_low = f(low), at_high = f(high);
  if (!(low < high) || !(at_low * at_high < 0))
    return std::abs(at_low) <= std::abs(at_high) ? low : high;
  // Twice what bisection would take.
  std::uintmax_t n_evaluations = 100;
  const auto bracket = boost::math::tools::toms748_solve(
      f, low, high, at_low, at_high,
      [&](double a, double b) { return b - a <= tolerance * (high - low); }, n_evaluations,
      QuietMath());
  return (bracket.first + bracket.second) / 2;
}

} // namespace remanence::internal
