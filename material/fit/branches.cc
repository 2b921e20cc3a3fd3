#include "material/fit/branches.h"

#include <remanence/diagnostics.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace remanence::internal {
namespace {

bool has_record(const MeasuredLoop &loop) {
  return loop.recorded.size() == loop.falling.H.size();
}

void copy_point(const MeasuredLoop &from, const std::size_t i, MeasuredLoop &to) {
  to.falling.H.push_back(from.falling.H[i]);
  to.falling.B.push_back(from.falling.B[i]);
  if (has_record(from))
    to.recorded.push_back(from.recorded[i]);
}

} // namespace

double largest(const std::vector<double> &values) {
  double result = 0;
  for (const double value : values)
    result = std::max(result, std::abs(value));
  return result;
}

double reach_of(const MeasuredLoop &loop) {
  return loop.amplitude + std::abs(loop.bias);
}

bool is_biased(const MeasuredLoop &loop) {
  return std::abs(loop.bias) > 0.2 * loop.amplitude;
}

bool lacks_tips(const MeasuredLoop &loop) {
  return largest(loop.falling.H) < loop.amplitude / 2 && loop.falling.H.back() < 0;
}

void sort_falling(MeasuredLoop &loop) {
  const Curve &points = loop.falling;
  std::vector<std::size_t> order(points.H.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::pair(points.H[a], points.B[a]) > std::pair(points.H[b], points.B[b]);
  });
  MeasuredLoop sorted{loop.amplitude, {}, loop.bias, {}, loop.frequency, loop.in_time};
  for (const std::size_t i : order)
    copy_point(loop, i, sorted);
  loop = std::move(sorted);
}

std::vector<MeasuredLoop> branches_of(const MeasuredLoop &loop) {
  if (!has_record(loop))
    return {loop};
  std::vector<MeasuredLoop> branches = {{loop.amplitude, {}, loop.bias, {}, loop.frequency},
                                        {loop.amplitude, {}, -loop.bias, {}, loop.frequency}};
  for (std::size_t i = 0; i < loop.recorded.size(); ++i)
    copy_point(loop, i, branches[loop.recorded[i].is_rising ? 1 : 0]);
  branches.erase(std::remove_if(branches.begin(), branches.end(),
                                [](const MeasuredLoop &branch) { return branch.recorded.empty(); }),
                 branches.end());
  return branches;
}

MeasuredLoop as_given(MeasuredLoop loop) {
  if (!has_record(loop))
    return loop;
  double H_offset = 0;
  for (std::size_t i = 0; i < loop.recorded.size(); ++i) {
    const RecordedPoint &point = loop.recorded[i];
    const double side = point.is_rising ? -1 : 1;
    H_offset = point.H - side * loop.falling.H[i];
    loop.falling.H[i] = side * point.H;
    loop.falling.B[i] = side * point.B;
  }
  loop.bias += H_offset;
  sort_falling(loop);
  return loop;
}

std::size_t clip(MeasuredLoop &loop, const double largest_H) {
  MeasuredLoop kept{loop.amplitude, {}, 0, {}, loop.frequency}; // what is left is no period
  for (std::size_t i = 0; i < loop.falling.H.size(); ++i)
    if (std::abs(loop.falling.H[i]) <= largest_H)
      copy_point(loop, i, kept);
  const std::size_t n_dropped = loop.falling.H.size() - kept.falling.H.size();
  if (n_dropped == 0)
    return 0;
  if (kept.falling.H.size() < 5)
    throw InputError("fewer than five points of a loop lie within the largest field; raise it");
  if (!lacks_tips(loop)) {
    const double reach = largest(kept.falling.H),
                 high = std::min(loop.bias + loop.amplitude, reach),
                 low = std::max(loop.bias - loop.amplitude, -reach);
    kept.amplitude = (high - low) / 2;
    kept.bias = (high + low) / 2;
  }
  loop = std::move(kept);
  return n_dropped;
}

} // namespace remanence::internal
