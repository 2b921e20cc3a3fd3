// What a kernel needs to treat one point, or several side by side, with the same code.
//
// `Real` is double, or a Pack of material/simd/pack.h with one point in each lane. Comparing Reals
// gives a Mask, so a branch becomes a `select`, and `any` or `all` skips what no lane needs.
#pragma once

#include <cmath>
#include <type_traits>
#include <utility>

namespace remanence::internal {

template <typename Real>
inline constexpr bool is_scalar = std::is_same_v<Real, double>;

template <typename Real>
inline constexpr std::size_t n_lanes = sizeof(Real) / sizeof(double);

template <typename Real>
using Mask = decltype(std::declval<Real>() < std::declval<Real>());

using std::abs, std::exp, std::isfinite, std::sqrt, std::tan;

inline bool any(const bool mask) {
  return mask;
}

inline bool all(const bool mask) {
  return mask;
}

/// Bit i is lane i.
inline unsigned int bits(const bool mask) {
  return mask ? 1 : 0;
}

inline double select(const bool mask, const double yes, const double no) {
  return mask ? yes : no;
}

/// `select` between the results of two functions, each called only if some lane takes it.
template <typename Condition, typename Yes, typename No>
inline auto branch(const Condition &mask, const Yes &yes, const No &no) {
  if constexpr (std::is_same_v<Condition, bool>) {
    return mask ? yes() : no();
  } else {
    decltype(yes()) result{};
    if (any(mask))
      result = yes();
    if (!all(mask))
      result = select(mask, result, no());
    return result;
  }
}

template <typename Real>
inline Real load(const double *const source) {
  if constexpr (is_scalar<Real>)
    return *source;
  else
    return Real::load(source);
}

inline void store(const double x, double *const destination) {
  *destination = x;
}

/// Applies a function that has no SIMD form, such as a table, to each lane in turn. It gives two
/// doubles, which become the two Reals of `Result`.
template <typename Result, typename Real, typename Function>
inline Result lane_by_lane(const Real &x, const Function &function) {
  double inputs[n_lanes<Real>], firsts[n_lanes<Real>], seconds[n_lanes<Real>];
  store(x, inputs);
  for (std::size_t lane = 0; lane < n_lanes<Real>; ++lane) {
    const auto [first, second] = function(inputs[lane]);
    firsts[lane] = first;
    seconds[lane] = second;
  }
  return {load<Real>(firsts), load<Real>(seconds)};
}

} // namespace remanence::internal
