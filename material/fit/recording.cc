// From points in the order of their recording to centred, symmetric loops.

#include "material/fit/recording.h"

#include <remanence/diagnostics.h>

#include <boost/math/statistics/univariate_statistics.hpp>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

constexpr std::size_t fewest_points = 5;

double median(std::vector<double> values) {
  return values.empty() ? 0 : boost::math::statistics::median(values);
}

double largest(const std::vector<double> &values) {
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  return std::max(-*low, *high);
}

/// Third differences cancel a smooth sweep, and leave the noise.
double noise_of(const std::vector<double> &x) {
  std::vector<double> differences;
  for (std::size_t i = 3; i < x.size(); ++i)
    differences.push_back(std::abs(x[i] - 3 * x[i - 1] + 3 * x[i - 2] - x[i - 3]));
  return median(differences) / 3;
}

/// The extreme of each stretch in which H keeps its sign. The first and last may be mere ends.
std::vector<std::size_t> find_tips(const std::vector<double> &H) {
  const double threshold = std::min(6 * noise_of(H), 0.2 * largest(H));
  std::vector<std::size_t> tips;
  for (std::size_t i = 0; i < H.size(); ++i)
    if (std::abs(H[i]) > threshold && (tips.empty() || H[i] * H[tips.back()] < 0))
      tips.push_back(i);
    else if (!tips.empty() && H[i] / H[tips.back()] > 1)
      tips.back() = i;
  return tips;
}

/// A single closed cycle that starts in mid-branch is turned to start at its tip. How far B misses
/// its own start is the drift.
void start_at_tip(Curve &curve) {
  auto &[H, B] = curve;
  const std::size_t n = H.size(), reach = std::max<std::size_t>(1, n / 100);
  const auto [low, high] = std::minmax_element(H.begin(), H.end());
  double travel = 0;
  for (std::size_t i = 4 * reach; i < n; i += 4 * reach)
    travel += std::abs(H[i] - H[i - 4 * reach]);
  const double first_step = (H[reach] - H[0]) / static_cast<double>(reach),
               last_step = (H[n - 1] - H[n - 1 - reach]) / static_cast<double>(reach);
  const double slack = 2.5 * std::max(std::abs(first_step), std::abs(last_step)) + 4 * noise_of(H);
  const bool is_at_tip = std::min(*high - H[0], H[0] - *low) <= 0.02 * (*high - *low);
  if (is_at_tip || first_step * last_step <= 0 || std::abs(H[n - 1] - H[0]) > slack ||
      std::abs(travel / (*high - *low) - 2) > 0.4)
    return;
  const double steps_short = (H[0] - H[n - 1]) / last_step;
  const double slope =
      (B[n - 1] - B[n - 1 - reach] + B[reach] - B[0]) / static_cast<double>(2 * reach);
  const double drift = B[n - 1] + steps_short * slope - B[0];
  // From the demagnetised state to remanence is no closed cycle.
  if (std::abs(B[0]) < 0.25 * std::abs(B[n - 1]) && std::abs(H[0]) < slack)
    return;
  for (std::size_t i = 0; i < n; ++i)
    B[i] -= drift * static_cast<double>(i) / (static_cast<double>(n - 1) + steps_short);
  const auto tip = high - H.begin();
  for (std::vector<double> *values : {&H, &B}) {
    std::rotate(values->begin(), values->begin() + tip, values->end());
    values->push_back(values->front());
  }
}

/// Many recorders stop one sample short of the tip from which they started.
void close_at_tip(Curve &curve) {
  auto &[H, B] = curve;
  const std::size_t last = H.size() - 1;
  const double steps_short = (H[0] - H[last]) / (H[last] - H[last - 1]);
  if (std::abs(H[0]) < 0.98 * largest(H) || !(steps_short > 0 && steps_short < 2.5) ||
      H[0] * H[last] <= 0)
    return;
  B.push_back(B[last] + std::min(steps_short, 1.0) * (B[last] - B[last - 1]));
  H.push_back(H[0]);
}

/// How far B varies among the points that noise leaves indistinguishable from a tip.
double blur_at(const Curve &curve, const std::size_t tip, const double H_noise) {
  double blur = 0;
  for (const long step : {-1, 1})
    for (std::size_t i = tip;
         i < curve.H.size() && std::abs(curve.H[i] - curve.H[tip]) <= 6 * H_noise; i += step)
      blur = std::max(blur, std::abs(curve.B[i] - curve.B[tip]));
  return blur;
}

/// B should return to the same value at two tips of the same H.
void remove_drift(Curve &curve, const std::vector<std::size_t> &tips) {
  const double H_noise = noise_of(curve.H);
  std::vector<double> rates;
  for (std::size_t t = 2; t < tips.size(); ++t)
    if (const std::size_t from = tips[t - 2], to = tips[t];
        std::abs(curve.H[to] / curve.H[from] - 1) < 0.02 &&
        std::min(tips[t - 1] - from, to - tips[t - 1]) >= fewest_points) {
      const double rise = curve.B[to] - curve.B[from];
      rates.push_back(std::abs(rise) > blur_at(curve, to, H_noise)
                          ? rise / static_cast<double>(to - from)
                          : 0.0);
    }
  const double rate = median(rates);
  for (std::size_t i = 0; i < curve.B.size(); ++i)
    curve.B[i] -= rate * static_cast<double>(i);
}

/// An offset in H shows only where every cycle has the same amplitude.
void centre_H(std::vector<double> &H, const std::vector<std::size_t> &tips) {
  const auto [low, high] = std::minmax_element(H.begin(), H.end());
  const double centre = (*low + *high) / 2, amplitude = (*high - *low) / 2;
  for (std::size_t t = 1; t + 1 < tips.size(); ++t)
    if (std::abs(H[tips[t]] - centre) < 0.95 * amplitude)
      return;
  if (std::abs(centre) < 0.1 * amplitude)
    for (double &h : H)
      h -= centre;
}

void add_falling(const Curve &branch, const double amplitude, const bool is_falling,
                 std::vector<MeasuredLoop> &loops) {
  auto loop = std::find_if(loops.begin(), loops.end(), [&](const MeasuredLoop &known) {
    return std::abs(known.amplitude / amplitude - 1) < 0.03;
  });
  if (loop == loops.end())
    loop = loops.insert(loop, MeasuredLoop{});
  loop->amplitude = std::max({loop->amplitude, amplitude, largest(branch.H)});
  for (std::size_t i = 0; i < branch.H.size(); ++i) {
    loop->falling.H.push_back(is_falling ? branch.H[i] : -branch.H[i]);
    loop->falling.B.push_back(is_falling ? branch.B[i] : -branch.B[i]);
  }
}

Curve part_of(const Curve &curve, const std::size_t first, const std::size_t last,
              const double largest_H) {
  Curve part;
  for (std::size_t i = first; i <= last; ++i)
    if (std::abs(curve.H[i]) <= largest_H) {
      part.H.push_back(curve.H[i]);
      part.B.push_back(curve.B[i]);
    }
  return part;
}

/// A branch that runs from tip to tip. Files list branches in either order, so the side of the
/// loop that it lies on tells which it is.
void add_whole_branch(Curve branch, const double amplitude, const double offset,
                      std::vector<MeasuredLoop> &loops) {
  for (double &B : branch.B)
    B -= offset;
  double area = 0;
  for (std::size_t i = 1; i < branch.H.size(); ++i)
    area += (branch.B[i] + branch.B[i - 1]) * (branch.H[i] - branch.H[i - 1]);
  add_falling(branch, amplitude, area * (branch.H.back() - branch.H.front()) > 0, loops);
}

/// A loop that a spreadsheet has sorted by H zigzags between its two branches.
void check_not_sorted(const Curve &curve) {
  const auto &[H, B] = curve;
  const double rise = B.back() - B.front();
  if (std::is_sorted(H.begin(), H.end()) || std::is_sorted(H.rbegin(), H.rend()))
    for (std::size_t i = 1; i < B.size(); ++i)
      if ((B[i - 1] - B[i]) / rise > 0.1)
        throw InputError("the rows are sorted by H, which mixes the branches; give them in the "
                         "order of their recording");
}

void add_loops(Curve curve, std::vector<MeasuredLoop> &loops) {
  if (curve.H.size() < fewest_points)
    return;
  check_not_sorted(curve);
  start_at_tip(curve);
  close_at_tip(curve);
  const std::vector<std::size_t> tips = find_tips(curve.H);
  if (tips.size() > 2000)
    throw InputError("H changes sign more than 2000 times; keep a few cycles");
  remove_drift(curve, tips);
  centre_H(curve.H, tips);
  std::vector<std::pair<double, Curve>> branches;
  for (std::size_t t = 1; t < tips.size(); ++t) {
    const double start = std::abs(curve.H[tips[t - 1]]), end = std::abs(curve.H[tips[t]]),
                 amplitude = std::min(start, end);
    const Curve branch = part_of(curve, tips[t - 1], tips[t], 1.03 * amplitude);
    // A sweep down from a larger tip is on no symmetric loop, nor is one that an end cut short.
    const std::size_t n_dropped = tips[t] - tips[t - 1] + 1 - branch.H.size();
    if (branch.H.size() < fewest_points || (n_dropped > 2 && (start > end || t == 1)))
      continue;
    branches.emplace_back(amplitude, branch);
  }
  for (const auto &[amplitude, branch] : branches) {
    // One offset serves a whole loop: two would change its width by the noise in its tips.
    std::vector<double> offsets;
    for (const auto &[other_amplitude, other] : branches)
      if (std::abs(other_amplitude / amplitude - 1) < 0.03)
        offsets.push_back((other.B.front() + other.B.back()) / 2);
    add_whole_branch(branch, amplitude, median(offsets), loops);
  }
  if (branches.empty() && tips.size() == 2 && tips[1] - tips[0] >= fewest_points) {
    const bool starts_at_tip = std::abs(curve.H[tips[0]]) > std::abs(curve.H[tips[1]]);
    const double tip = curve.H[tips[starts_at_tip ? 0 : 1]];
    add_falling(part_of(curve, tips[0], tips[1], HUGE_VAL), std::abs(tip), tip > 0, loops);
  }
}

void sort_falling(Curve &curve) {
  std::vector<std::pair<double, double>> points(curve.H.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] = {curve.H[i], curve.B[i]};
  std::sort(points.rbegin(), points.rend());
  for (std::size_t i = 0; i < points.size(); ++i)
    std::tie(curve.H[i], curve.B[i]) = points[i];
}

} // namespace

std::vector<MeasuredLoop> loops_in(const std::vector<Curve> &recordings) {
  std::vector<MeasuredLoop> loops;
  for (const Curve &recording : recordings) {
    if (recording.H.size() != recording.B.size() ||
        !std::all_of(recording.H.begin(), recording.H.end(),
                     [](double H) { return std::abs(H) < 1e10; }) ||
        !std::all_of(recording.B.begin(), recording.B.end(),
                     [](double B) { return std::abs(B) < 200; }))
      throw InputError(
          "every point needs an H below 1e10 A/m and a B below 200 T; check the units");
    add_loops(recording, loops);
  }
  if (loops.empty())
    throw InputError(
        "no branch of five or more points runs from a tip through H = 0; give the points in the "
        "order of their recording");
  for (MeasuredLoop &loop : loops) {
    sort_falling(loop.falling);
    if (!(loop.falling.B.front() > loop.falling.B.back()))
      throw InputError(
          "B does not rise with H; reverse the sign of one, or check which column is which");
  }
  return loops;
}

void clip(MeasuredLoop &loop, const double largest_H) {
  if (loop.amplitude <= largest_H)
    return;
  loop.falling = part_of(loop.falling, 0, loop.falling.H.size() - 1, largest_H);
  if (loop.falling.H.size() < fewest_points)
    throw InputError("fewer than five points of a loop lie within the largest field; raise it");
  loop.amplitude = largest(loop.falling.H);
}

} // namespace remanence::internal

std::vector<remanence::MeasuredLoop> remanence::find_loops(const Curve &recording) {
  return internal::loops_in({recording});
}
