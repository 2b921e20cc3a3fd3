// What a kernel needs to treat one point, or several side by side, with the same code.
//
// `Real` is double, or a Pack of material/core/simd/pack.h with one point in each lane. Comparing
// Reals gives a Mask, so a branch becomes a `select`, and `any` or `all` skips what no lane needs.
#pragma once

#include <array>
#include <cmath>
#include <type_traits>
#include <utility>

namespace remanence::internal {

template <typename Entry, int... i>
inline auto make_array(const Entry &entry, std::integer_sequence<int, i...> /*indices*/) {
  return std::array<std::decay_t<decltype(entry(0))>, sizeof...(i)>{entry(i)...};
}

/// The array whose entry i is `entry(i)`. With no loop, the entries can stay in registers.
template <int n, typename Entry>
inline auto make_array(const Entry &entry) {
  return make_array(entry, std::make_integer_sequence<int, n>());
}

template <typename Real>
inline constexpr bool is_scalar = std::is_same_v<Real, double>;

template <typename Real> // NOLINTNEXTLINE(bugprone-sizeof-expression)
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

/// `function(x)`. Packs inline everything else, so a long function with many callers goes through
/// here to be compiled only once.
template <typename Function>
inline auto out_of_line(const double x, const Function &function) {
  return function(x);
}

template <typename Real>
inline Real load_lanes(const double *const source) {
  if constexpr (is_scalar<Real>)
    return *source;
  else
    return Real::load(source);
}

inline void store_lanes(const double x, double *const destination) {
  *destination = x;
}

template <typename Real>
using Lanes = std::array<double, n_lanes<Real>>;

template <typename Real>
inline Lanes<Real> to_lanes(const Real &x) {
  Lanes<Real> lanes;
  store_lanes(x, lanes.data());
  return lanes;
}

/// The Real whose lane i is `lane(i)`.
template <typename Real, typename Lane>
inline Real from_lanes(const Lane &lane) {
  if constexpr (is_scalar<Real>)
    return lane(0);
  else
    return Real::join(make_array<n_lanes<Real>>(lane));
}

/// Applies a function that has no SIMD form, such as a table, to each lane in turn. It gives two
/// doubles, which become the two Reals of `Result`.
template <typename Result, typename Real, typename Function>
inline Result lane_by_lane(const Real &x, const Function &function) {
  const Lanes<Real> at = to_lanes(x);
  const auto results = make_array<n_lanes<Real>>([&](int lane) {
    const auto [first, second] = function(at[lane]);
    return std::pair(first, second);
  });
  return {from_lanes<Real>([&](int lane) { return results[lane].first; }),
          from_lanes<Real>([&](int lane) { return results[lane].second; })};
}

} // namespace remanence::internal
