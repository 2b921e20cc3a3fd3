#include "material/fit/sweeps.h"

#include "material/fit/branches.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <boost/math/statistics/univariate_statistics.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace remanence::internal {
namespace {

constexpr std::size_t most_turns = 2000;
/// Shares of the range of H between which the blur of a turn is held, whatever the noise.
constexpr double least_blur = 1e-3, most_blur = 0.2;
/// A step back by this share of the rise in B is a jump to the other branch.
constexpr double branch_jump = 0.1;
/// Within this share of its range or its peak, a field is at a tip or at zero.
constexpr double nearly = 0.02;
/// A cycle may fail to close by so many samples, and by this share of a sweep at most.
constexpr double missing_samples = 2.5, longest_shortfall = 0.05;
/// Sweeps that end beyond this share of the tip are whole branches.
constexpr double whole_branch = 0.9;
/// Shares of the tip between which the blur of the ends of half a loop is held.
constexpr double least_end_blur = 0.03, most_end_blur = 0.1;
/// A smaller drift in a cycle, as a share of the range of B, is rounding.
constexpr double least_drift = 1e-3;

double median(std::vector<double> values) {
  return values.empty() ? 0 : boost::math::statistics::median(values);
}

std::vector<double> column(const Sweep &points, const double Point::*member) {
  std::vector<double> values;
  values.reserve(points.size());
  for (const Point &point : points)
    values.push_back(point.*member);
  return values;
}

/// Where H turns back by more than its noise and a tenth of its sweep, and the two outer ends.
std::vector<std::size_t> find_turns(const std::vector<double> &H) {
  const double range = range_of(H),
               blur = std::clamp(10 * noise_of(H), least_blur * range, most_blur * range);
  std::size_t low = 0, high = 0, i = 0;
  for (; i < H.size() && H[high] - H[low] <= blur; ++i) {
    low = H[i] < H[low] ? i : low;
    high = H[i] > H[high] ? i : high;
  }
  std::vector<std::size_t> turns = {std::min(low, high), std::max(low, high)};
  for (; i < H.size(); ++i) {
    const double span = H[turns.back()] - H[turns.end()[-2]], step = H[i] - H[turns.back()];
    if (step * span > 0)
      turns.back() = i;
    else if (std::abs(step) > std::max(blur, 0.1 * std::abs(span)))
      turns.push_back(i);
  }
  if (std::abs(H.back() - H[turns.back()]) > blur)
    turns.push_back(H.size() - 1);
  return turns;
}

std::vector<Sweep> sweeps_of(const Sweep &points) {
  std::vector<std::size_t> turns = find_turns(column(points, &Point::H));
  if (turns.size() > most_turns)
    throw InputError("H turns back more than " + std::to_string(most_turns) +
                     " times; keep a few cycles");
  turns.front() = 0;
  turns.back() = points.size() - 1;
  std::vector<Sweep> sweeps;
  for (std::size_t t = 1; t < turns.size(); ++t)
    sweeps.emplace_back(points.begin() + static_cast<long>(turns[t - 1]),
                        points.begin() + static_cast<long>(turns[t]) + 1);
  return sweeps;
}

/// A loop that a spreadsheet has sorted by H zigzags between its two branches.
void check_not_sorted(const Curve &curve) {
  const auto &[H, B] = curve;
  const double rise = B.back() - B.front();
  if (std::is_sorted(H.begin(), H.end()) || std::is_sorted(H.rbegin(), H.rend()))
    for (std::size_t i = 1; i < B.size(); ++i)
      if ((B[i - 1] - B[i]) / rise > branch_jump)
        throw InputError("the rows are sorted by H, which mixes the branches; give them in the "
                         "order of their recording");
}

void remove_drift(Sweep &points, const double per_cycle, const double cycle_length, Notes &notes) {
  if (std::abs(per_cycle) <= least_drift * range_of(column(points, &Point::B)))
    return;
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i].B -= per_cycle * static_cast<double>(i) / cycle_length;
  notes.push_back(fmt::format("a drift of {:.3g} T in a cycle is removed, by which B fails to "
                              "return at the same H",
                              per_cycle));
}

/// A single closed cycle that starts in mid-branch is turned to start at its tip. How far B misses
/// its own start is the drift.
void start_at_tip(Sweep &points, Notes &notes) {
  const std::vector<double> H = column(points, &Point::H), B = column(points, &Point::B);
  const std::size_t n = H.size(), reach = std::max<std::size_t>(1, n / 100);
  const auto [low, high] = std::minmax_element(H.begin(), H.end());
  const double first_step = (H[reach] - H[0]) / static_cast<double>(reach),
               last_step = (H[n - 1] - H[n - 1 - reach]) / static_cast<double>(reach);
  const double slack =
      missing_samples * std::max(std::abs(first_step), std::abs(last_step)) + 4 * noise_of(H);
  const bool is_at_tip = std::min(*high - H[0], H[0] - *low) <= nearly * (*high - *low);
  if (is_at_tip || first_step * last_step <= 0 || std::abs(H[n - 1] - H[0]) > slack ||
      find_turns(H).size() != 4)
    return;
  const double steps_short = (H[0] - H[n - 1]) / last_step;
  const double gap = (H[0] - H[n - 1]) * (B[n - 1] - B[n - 1 - reach] + B[reach] - B[0]) /
                     (static_cast<double>(reach) * (first_step + last_step));
  // From the demagnetised state to remanence is no closed cycle.
  if (std::abs(B[0]) < 0.25 * std::abs(B[n - 1]) && std::abs(B[0]) < nearly * largest(B) &&
      std::abs(H[0]) < slack)
    return;
  if (const double drift = B[n - 1] + gap - B[0]; std::abs(drift) > std::abs(gap) + 4 * noise_of(B))
    remove_drift(points, drift, static_cast<double>(n - 1) + steps_short, notes);
  std::rotate(points.begin(), points.begin() + ((*high > -*low ? high : low) - H.begin()),
              points.end());
  points.push_back(points.front());
}

/// How far B varies among the points that noise leaves indistinguishable from a tip.
double blur_at(const Sweep &points, const std::size_t tip, const double H_noise) {
  double blur = 0;
  for (const long step : {-1, 1})
    for (std::size_t i = tip;
         i < points.size() && std::abs(points[i].H - points[tip].H) <= 6 * H_noise; i += step)
      blur = std::max(blur, std::abs(points[i].B - points[tip].B));
  return blur;
}

/// After a cycle, B should be the same at the same H.
void close_cycles(Sweep &points, Notes &notes) {
  const std::vector<double> H = column(points, &Point::H);
  const std::vector<std::size_t> turns = find_turns(H);
  const double H_noise = noise_of(H), B_noise = noise_of(column(points, &Point::B));
  std::vector<double> rises, lengths;
  for (std::size_t t = 2; t < turns.size(); ++t) {
    const std::size_t from = turns[t - 2], middle = turns[t - 1], to = turns[t];
    if (std::min(middle - from, to - middle) < fewest_points)
      continue;
    // Many recorders stop one sample short of the tip from which they started.
    const double shortfall = H[from] - H[to], last_step = H[to] - H[to - 1];
    if (std::abs(shortfall) > missing_samples * std::abs(last_step) + 6 * H_noise ||
        std::abs(shortfall) > longest_shortfall * std::abs(H[to] - H[middle]))
      continue;
    const double gap = std::clamp(shortfall / last_step, -2.5, 2.5) *
                       (points[to].B - points[to - 1].B),
                 rise = points[to].B + gap - points[from].B;
    const double doubt = std::abs(gap) / 2 + std::max(blur_at(points, to, H_noise), 4 * B_noise);
    rises.push_back(std::abs(rise) > doubt ? rise : 0.0);
    lengths.push_back(static_cast<double>(to - from));
  }
  remove_drift(points, median(rises), median(lengths), notes);
}

/// Parts two sweeps at the step before or after their turn, if a part of the loop is left out
/// there.
bool cut_at_gap(Sweep &first, Sweep &second) {
  if (std::abs(first.back().H) > std::max(std::abs(first.front().H), std::abs(second.back().H)))
    return false;
  const Sweep short_first(first.begin(), first.end() - 1),
      short_second(second.begin() + 1, second.end());
  const bool is_before = are_cut_off(short_first, second),
             is_after = are_cut_off(first, short_second);
  const double turn = first.back().H;
  if (is_before &&
      (!is_after || std::abs(short_first.back().H - turn) > std::abs(short_second[0].H - turn)))
    first = short_first;
  else if (is_after)
    second = short_second;
  return is_before || is_after;
}

/// The same where H leaps from the tip of one loop to that of the next.
bool cut_at_leap(Sweep &first, Sweep &second) {
  const auto longest_step = [](const Sweep &sweep, std::size_t from, std::size_t to) {
    double longest = 0;
    for (std::size_t i = from; i < to; ++i)
      longest = std::max(longest, std::abs(sweep[i + 1].H - sweep[i].H));
    return longest;
  };
  const std::size_t n = first.size();
  const double before = longest_step(first, n - 2, n - 1), after = longest_step(second, 0, 1);
  if (before > 3 * std::max(after, longest_step(first, 0, n - 2)))
    first.pop_back();
  else if (after > 3 * std::max(before, longest_step(second, 1, second.size() - 1)))
    second.erase(second.begin());
  else
    return false;
  return true;
}

/// A drawing of half a loop often repeats its first point, to close the outline.
void reopen(Sweep &points) {
  if (points.front().H != points.back().H || points.front().B != points.back().B)
    return;
  if (const std::vector<Sweep> sweeps = sweeps_of({points.begin(), points.end() - 1});
      sweeps.size() == 2 && std::abs(sweeps[0].back().H) > std::abs(points[0].H) &&
      are_cut_off(sweeps[0], sweeps[1]))
    points.pop_back();
}

/// Breaks are where a part of the loop is left out, and where H jumps to another branch or loop.
std::vector<Run> split_at_breaks(std::vector<Sweep> sweeps) {
  std::vector<Run> runs(1);
  for (Sweep &sweep : sweeps) {
    if (sweep.size() == 2) {
      // At an end of the recording, its outer point belongs to no other sweep.
      if (const bool is_first = &sweep == &sweeps.front(); is_first || &sweep == &sweeps.back())
        runs.push_back({{Sweep{is_first ? sweep.front() : sweep.back()}}});
      runs.emplace_back();
      continue;
    }
    std::vector<Sweep> &before = runs.back().sweeps;
    const bool may_cut = !before.empty() && std::min(before.back().size(), sweep.size()) >= 4;
    if (may_cut && cut_at_gap(before.back(), sweep)) {
      runs.back().is_cut_off = true;
      runs.push_back({{}, true});
    } else if (may_cut && cut_at_leap(before.back(), sweep)) {
      runs.emplace_back();
    }
    runs.back().sweeps.push_back(std::move(sweep));
  }
  return runs;
}

} // namespace

/// Sixth differences cancel even a coarse sweep, and leave the noise.
double noise_of(std::vector<double> x) {
  constexpr std::size_t order = 6;
  constexpr double gain = 20.5; // the median size of those differences in unit normal noise
  if (x.size() <= 2 * order)
    return 0;
  for (std::size_t pass = 0; pass < order; ++pass)
    std::adjacent_difference(x.begin(), x.end(), x.begin());
  x.erase(x.begin(), x.begin() + order);
  std::transform(x.begin(), x.end(), x.begin(), [](double value) { return std::abs(value); });
  return median(x) / gain;
}

double range_of(const std::vector<double> &values) {
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  return *high - *low;
}

Sweep outwards(Sweep sweep) {
  if (std::abs(sweep.front().H) > std::abs(sweep.back().H))
    std::reverse(sweep.begin(), sweep.end());
  return sweep;
}

bool are_cut_off(const Sweep &first, const Sweep &second) {
  std::array<Sweep, 2> pair = {outwards(first), outwards(second)};
  const double tip = pair[0].back().H;
  if (std::min(first.size(), second.size()) < 3 || !(pair[1].back().H / tip > 0))
    return false;
  double top = 0, bottom = HUGE_VAL, noise = 0;
  for (Sweep &sweep : pair) {
    for (Point &point : sweep) {
      // The tip is put in the first quadrant. A loop of J is cut where J, not B, is zero.
      point.H *= std::copysign(1, tip);
      point.B *= std::copysign(1, tip);
      point.B -= mu0 * std::min(point.H, 0.0);
      top = std::max(top, point.B);
      bottom = std::min(bottom, point.B);
    }
    noise = std::max(noise, noise_of(column(sweep, &Point::B)));
  }
  const Point &p = pair[0].front(), &q = pair[1].front();
  if (std::max(std::abs(p.H), std::abs(q.H)) > whole_branch * std::abs(tip))
    return false;
  const double blur = std::clamp(6 * noise, least_end_blur * top, most_end_blur * top);
  const auto end_at_zero = [&](const double Point::*member, const double slack) {
    return std::all_of(pair.begin(), pair.end(), [&](const Sweep &sweep) {
      const double end = sweep[0].*member + (member == &Point::B ? mu0 * sweep[0].H : 0.0);
      return sweep[0].*member > -slack &&
             end < 1.5 * std::abs(sweep[1].*member - sweep[0].*member) + slack;
    });
  };
  return (p.H * q.H <= 0 && p.H != q.H && bottom > -blur && end_at_zero(&Point::B, blur)) ||
         (p.B * q.B < 0 && end_at_zero(&Point::H, nearly * std::abs(tip))) ||
         ((p.H - q.H) * (p.B - q.B) <= 0 && std::abs(p.B - q.B) > blur);
}

bool is_one_sweep(const std::vector<double> &H) {
  const std::vector<std::size_t> turns = find_turns(H);
  double travel = 0;
  for (std::size_t t = 1; t < turns.size(); ++t)
    travel += std::abs(H[turns[t]] - H[turns[t - 1]]);
  return travel <= 1.5 * range_of(H);
}

std::vector<Run> runs_in(const Curve &recording, Notes &notes) {
  check_not_sorted(recording);
  Sweep points;
  for (std::size_t i = 0; i < recording.H.size(); ++i)
    points.push_back({recording.H[i], recording.B[i], recording.B[i]});
  reopen(points);
  start_at_tip(points, notes);
  std::vector<Run> runs = split_at_breaks(sweeps_of(points));
  runs.erase(
      std::remove_if(runs.begin(), runs.end(), [](const Run &run) { return run.sweeps.empty(); }),
      runs.end());
  for (Run &run : runs) {
    std::vector<Sweep> &sweeps = run.sweeps;
    if (sweeps.size() == 2 && std::abs(sweeps[0].back().H) > std::abs(sweeps[0].front().H))
      run.is_cut_off = run.is_cut_off || are_cut_off(sweeps[0], sweeps[1]);
    if (run.is_cut_off || sweeps.size() == 1)
      continue;
    Sweep joined = {sweeps[0][0]};
    for (const Sweep &sweep : sweeps)
      joined.insert(joined.end(), sweep.begin() + 1, sweep.end());
    close_cycles(joined, notes);
    sweeps = sweeps_of(joined);
  }
  return runs;
}

} // namespace remanence::internal
