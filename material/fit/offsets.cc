// The branches are compared over the fields that both reach, so a tip that is merely farther out
// than the other is no evidence of an offset.

#include "material/fit/offsets.h"

#include "material/core/interpolation.h"

#include <boost/math/statistics/univariate_statistics.hpp>
#include <boost/math/tools/minima.hpp>

#include <cmath>

namespace remanence::internal {
namespace {

/// Of the midpoints in B between each branch and the mirror image of the other.
struct Asymmetry {
  double mean = 0, spread = HUGE_VAL;
};

Asymmetry asymmetry_about(const double centre, const Curve &falling, const Curve &rising) {
  // Means over a few blocks of points keep the shape, and lose the noise.
  constexpr std::size_t n_blocks = 12, most_points = 2000;
  std::vector<double> means;
  for (const auto &[own, other] : {std::pair(&falling, &rising), std::pair(&rising, &falling)}) {
    std::vector<double> midpoints;
    for (std::size_t i = 0; i < own->H.size(); i += 1 + own->H.size() / most_points)
      if (const double H = 2 * centre - own->H[i]; H >= other->H.front() && H <= other->H.back())
        midpoints.push_back((own->B[i] + interpolate(other->H, other->B, H).value) / 2);
    if (midpoints.size() < 4)
      return {};
    const auto n = static_cast<long>(midpoints.size()), parts = std::min<long>(n, n_blocks);
    for (long block = 0; block < parts; ++block)
      means.push_back(boost::math::statistics::mean(midpoints.begin() + block * n / parts,
                                                    midpoints.begin() + (block + 1) * n / parts));
  }
  return {boost::math::statistics::mean(means),
          std::sqrt(boost::math::statistics::variance(means))};
}

double best_centre(const Curve &falling, const Curve &rising, const double reach) {
  constexpr int n_each_side = 30;
  // The trials crowd round zero, since a loop may be far narrower than it is long.
  const auto centre = [&](double x) {
    return reach * std::sinh(x / 5) / std::sinh(n_each_side / 5.0);
  };
  const auto spread = [&](double x) { return asymmetry_about(centre(x), falling, rising).spread; };
  double best = 0, least = spread(0);
  for (int x = -n_each_side; x <= n_each_side; ++x)
    if (const double here = spread(x); here < least) {
      least = here;
      best = x;
    }
  std::uintmax_t most_trials = 40;
  return centre(
      boost::math::tools::brent_find_minima(spread, best - 1, best + 1, 20, most_trials).first);
}

} // namespace

Offsets find_offsets(const Curve &falling, const Curve &rising) {
  const double high = std::max(falling.H.back(), rising.H.back()),
               low = std::min(falling.H.front(), rising.H.front());
  const double amplitude = (high - low) / 2, height = (falling.B.back() - falling.B.front()) / 2;
  // Shares of the loop that sampling alone can cause.
  constexpr double least_offset = 1e-3, tip_mismatch = 0.01;
  const double negligible = least_offset * height;
  const Asymmetry plain = asymmetry_about(0, falling, rising);
  if (!std::isfinite(plain.spread))
    return {};
  const bool has_equal_tips = std::abs(high + low) < tip_mismatch * amplitude;

  const double centre = best_centre(falling, rising, amplitude / 4);
  if (const Asymmetry shifted = asymmetry_about(centre, falling, rising);
      plain.spread > negligible && shifted.spread < plain.spread / 4) {
    // A small biased loop is symmetric too, but about a point on the material's own curve.
    const double steepness = (shifted.mean / height) / (centre / amplitude);
    const double share_of_bias = 2 * centre / (high + low);
    constexpr double along_bias = 0.3, flattest_curve = 0.3, steepest_curve = 6;
    if (!has_equal_tips && share_of_bias > along_bias && steepness > flattest_curve &&
        steepness < steepest_curve)
      return {};
    // A point near one tip has too little on its far side to be the middle of anything.
    if (std::abs(shifted.mean - (falling.B.front() + height)) > height / 2)
      return {};
    return {centre, std::abs(shifted.mean) > negligible ? shifted.mean : 0};
  }
  // Unequal tips lift a loop as well, though not evenly.
  const double doubt = has_equal_tips ? plain.spread / 2 : 6 * plain.spread;
  return {0,
          std::abs(plain.mean) > std::max(doubt, negligible) && std::abs(high + low) < amplitude / 2
              ? plain.mean
              : 0};
}

double find_B_offset(const Curve &branch) {
  const auto &[H, B] = branch;
  const double reach = std::min(H.back(), -H.front());
  // The branch must reach nearly as far both ways. An offset is then the same at the tips and
  // further in, and is above the rounding of B.
  constexpr double least_reach = 0.9, further_in = 0.75, least_B_offset = 0.0025;
  if (reach < least_reach * std::max(H.back(), -H.front()))
    return 0;
  const auto level_below = [&](const double share) {
    constexpr int n_samples = 10;
    double sum = 0;
    for (int i = 0; i < n_samples; ++i)
      for (const double side : {-1, 1})
        sum += interpolate(branch.H, branch.B, side * reach * (share - 0.01 * i)).value;
    return sum / (2 * n_samples);
  };
  const double outer = level_below(1), inner = level_below(further_in);
  return std::abs(outer) >
                 std::max(4 * std::abs(inner - outer), least_B_offset * (B.back() - B.front()))
             ? outer
             : 0;
}

} // namespace remanence::internal
