#include "material/fit/cycles.h"

#include "material/fit/branches.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

constexpr std::size_t fewest_in_cycle = 2 * fewest_points;
/// A cycle may miss its start by so many steps, and a step so many times the last is a leap.
constexpr double missing_steps = 2.5, leap = 3;
/// Shares of a cycle's size: how far it may miss its start, and the next cycle its path.
constexpr double widest_gap = 0.25, widest_stray = 0.1;

struct Closure {
  std::size_t last;
  bool repeats; ///< the recording goes on round the same loop
};

std::optional<Closure> closure_from(const Curve &curve, const std::size_t first,
                                    const double least_height) {
  const std::vector<double> &H = curve.H, &B = curve.B;
  double low_H = H[first], high_H = low_H, low_B = B[first], high_B = low_B;
  const auto distance = [&](const std::size_t a, const std::size_t b) {
    return std::hypot((H[a] - H[b]) / (high_H - low_H), (B[a] - B[b]) / (high_B - low_B));
  };
  for (std::size_t i = first + 1; i < H.size(); ++i) {
    low_H = std::min(low_H, H[i]);
    high_H = std::max(high_H, H[i]);
    low_B = std::min(low_B, B[i]);
    high_B = std::max(high_B, B[i]);
    if (i - first < fewest_in_cycle || high_B - low_B <= least_height || high_H == low_H)
      continue;
    const double step = std::max(distance(first, first + 1), distance(i - 2, i - 1)),
                 gap = distance(i, first);
    const std::size_t n_left = H.size() - 1 - i;
    if (gap > std::min(missing_steps * step, widest_gap) || distance(i - 1, i) > leap * step ||
        (n_left > 0 && distance(i + 1, first) < gap))
      continue;
    if (n_left == 0 || distance(i, i + 1) > leap * step)
      return Closure{i, false};
    // A slim loop passes its start on the other branch too, but then goes the other way.
    if (const std::size_t ahead = std::min((i - first) / 8, n_left);
        distance(i + ahead, first + ahead) < widest_stray)
      return Closure{i, true};
  }
  return std::nullopt;
}

} // namespace

std::vector<Curve> closed_cycles(const Curve &recording, Notes &notes) {
  const auto &[H, B] = recording;
  constexpr double at_origin = 0.002, clear_of_noise = 20;
  if (H.empty() ||
      (std::abs(H[0]) < at_origin * largest(H) && std::abs(B[0]) < at_origin * largest(B)))
    return {}; // an initial curve
  const double least_height = clear_of_noise * noise_of(B);
  std::vector<Curve> cycles;
  std::size_t first = 0;
  bool repeats = false;
  while (first < H.size())
    if (const auto closure = closure_from(recording, first, least_height)) {
      const auto begin = static_cast<long>(first), end = static_cast<long>(closure->last) + 1;
      cycles.push_back(
          {{H.begin() + begin, H.begin() + end}, {B.begin() + begin, B.begin() + end}});
      repeats = closure->repeats;
      first = closure->last + (repeats ? 0 : 1);
    } else if (repeats && H.size() - first < cycles.back().H.size()) {
      notes.push_back(fmt::format("the {} points after the last whole cycle are left out",
                                  H.size() - first - 1));
      break;
    } else {
      return {};
    }
  return cycles;
}

} // namespace remanence::internal
