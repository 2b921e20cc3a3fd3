#include "material/fit/stop/cycle.h"

#include "material/fit/branches.h"
#include "material/fit/data_sheet.h"

#include <remanence/constants.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

/// Enough for a loss to 0.05 %, and a power of two for a recorded period's harmonics.
constexpr int n_samples = 128;

Curve mirrored(Curve curve) {
  for (std::vector<double> *values : {&curve.H, &curve.B})
    for (double &value : *values)
      value = -value;
  return curve;
}

Curve reversed(Curve curve) {
  std::reverse(curve.H.begin(), curve.H.end());
  std::reverse(curve.B.begin(), curve.B.end());
  return curve;
}

/// Both branches in the order of time, parted where H turns.
std::pair<Curve, Curve> sweeps_of(const MeasuredLoop &loop) {
  if (loop.bias == 0)
    return {loop.falling, mirrored(loop.falling)};
  std::pair<Curve, Curve> sweeps;
  for (const MeasuredLoop &branch : branches_of(loop))
    if (branch.bias == loop.bias)
      sweeps.first = branch.falling;
    else
      sweeps.second = mirrored(branch.falling);
  return sweeps;
}

/// A closed path, turned to start at its largest B.
Curve from_top(Curve path) {
  const auto first = std::max_element(path.B.begin(), path.B.end()) - path.B.begin();
  for (std::vector<double> *values : {&path.H, &path.B})
    std::rotate(values->begin(), values->begin() + first, values->end());
  return path;
}

/// Eddy currents make B turn later than H.
std::pair<Curve, Curve> parted_where_B_turns(const Curve &closed) {
  auto [H, B] = from_top(closed);
  H.push_back(H.front());
  B.push_back(B.front());
  const auto turn = std::min_element(B.begin(), B.end()) - B.begin();
  return {{{H.begin(), H.begin() + turn + 1}, {B.begin(), B.begin() + turn + 1}},
          {{H.begin() + turn, H.end()}, {B.begin() + turn, B.end()}}};
}

double area_of(const MeasuredLoop &loop) {
  if (const auto &[H, B] = loop.in_time; !H.empty()) {
    double area = 0;
    for (std::size_t i = 0, last = H.size() - 1; i < H.size(); last = i++)
      area += (H[i] + H[last]) / 2 * (B[i] - B[last]);
    return area;
  }
  if (const std::vector<MeasuredLoop> branches = branches_of(loop); branches.size() == 2)
    if (const double area = (loop_area(branches[0]) + loop_area(branches[1])) / 2;
        !std::isnan(area))
      return area;
  return loop.bias == 0 ? loop_area(loop) : std::nan("");
}

} // namespace

double Swing::stop(const double radius, const double B, const bool is_rising) const {
  if (-bottom > top)
    return -Swing{-bottom, -top}.stop(radius, -B, !is_rising);
  const double at_top = std::min(radius, top);
  return is_rising ? std::min(radius, std::max(-radius, at_top - (top - bottom)) + (B - bottom))
                   : std::max(-radius, at_top - (top - B));
}

Flux sine_between(const Swing &swing) {
  Flux flux(n_samples);
  for (int i = 0; i < n_samples; ++i)
    flux[i] = swing.top - swing.amplitude() * (1 - std::cos(2 * pi * i / n_samples));
  return flux;
}

Curve pooled(const Curve &points) {
  Curve result;
  std::vector<double> counts;
  for (std::size_t i = 0; i < points.B.size(); ++i) {
    double H = points.H[i], B = points.B[i], count = 1;
    for (; !counts.empty() && result.B.back() >= B; counts.pop_back()) {
      count += counts.back();
      H += (result.H.back() - H) * counts.back() / count;
      B += (result.B.back() - B) * counts.back() / count;
      result.H.pop_back();
      result.B.pop_back();
    }
    result.H.push_back(H);
    result.B.push_back(B);
    counts.push_back(count);
  }
  return result;
}

Cycle cycle_of(const MeasuredLoop &loop) {
  if (lacks_tips(loop))
    throw InputError("this is a magnet's curve, and `stop` is a law for soft materials; fit "
                     "jiles-atherton, or use the table as a `curve`");
  Cycle cycle{{-HUGE_VAL, HUGE_VAL}, {}, {}, {}, area_of(loop)};
  auto [falling, rising] = sweeps_of(loop);
  if (!loop.in_time.B.empty()) {
    std::tie(falling, rising) = parted_where_B_turns(loop.in_time);
  } else if (!std::isnan(cycle.area) && loop.frequency > 0) {
    falling.H.insert(falling.H.end(), rising.H.begin(), rising.H.end());
    falling.B.insert(falling.B.end(), rising.B.begin(), rising.B.end());
    std::tie(falling, rising) = parted_where_B_turns(falling);
  }
  cycle.falling = pooled(reversed(falling));
  cycle.rising = pooled(rising);
  for (const Curve *branch : {&cycle.falling, &cycle.rising})
    if (!branch->B.empty())
      cycle.swing = {std::max(cycle.swing.top, branch->B.back()),
                     std::min(cycle.swing.bottom, branch->B.front())};
  if (std::max(cycle.falling.B.size(), cycle.rising.B.size()) < 3)
    throw InputError("B does not rise with H in one of its loops; check the sign of each column");
  cycle.flux = loop.in_time.B.empty() ? sine_between(cycle.swing) : from_top(loop.in_time).B;
  return cycle;
}

} // namespace remanence::internal
