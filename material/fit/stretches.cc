#include "material/fit/stretches.h"

#include "material/fit/branches.h"
#include "material/fit/cycles.h"
#include "material/fit/periods.h"
#include "material/fit/recording.h"
#include "material/fit/single_table.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace remanence::internal {
namespace {

using Stretches = std::vector<Stretch>;

constexpr std::size_t most_setups = 1000;

void append(std::vector<double> &to, const std::vector<double> &more) {
  to.insert(to.end(), more.begin(), more.end());
}

void append(Stretch &to, const Stretch &more) {
  append(to.points.H, more.points.H);
  append(to.points.B, more.points.B);
  append(to.times, more.times);
}

/// Where setups take turns from row to row, the rows of each go on from its last.
std::vector<Stretches> by_setup(Stretches stretches, const std::string &name) {
  std::vector<Stretches> groups;
  const Stretches *last = nullptr;
  for (Stretch &stretch : stretches) {
    auto group = std::find_if(groups.begin(), groups.end(), [&](const Stretches &known) {
      return are_same(known[0].setup, stretch.setup);
    });
    if (groups.size() == most_setups)
      throw InputError(fmt::format("{}: it holds {} or more frequencies and angles; keep a few",
                                   name, most_setups));
    if (group == groups.end())
      group = groups.emplace(group);
    if (!group->empty() && &*group != last && stretch.points.H.size() < fewest_points)
      append(group->back(), stretch);
    else
      group->push_back(std::move(stretch));
    last = &*group;
  }
  return groups;
}

/// Among whole loops, a stretch from the origin into the first quadrant is the normal curve.
void take_curve(Stretches &group, Findings &findings) {
  const auto starts_at_origin = [](const Stretch &stretch) {
    constexpr double near_origin = 0.2; // of the last point; a maker's curve starts at about 0.1 T
    const auto curve = as_normal_curve(stretch.points);
    return curve && curve->H.size() >= fewest_points && curve->B[0] >= 0 &&
           curve->B[0] < near_origin * curve->B.back() &&
           curve->H[0] < near_origin * curve->H.back();
  };
  const auto is_in_third_quadrant = [](const Stretch &stretch) {
    return *std::min_element(stretch.points.B.begin(), stretch.points.B.end()) <
           -largest(stretch.points.B) / 2;
  };
  const auto curve = std::find_if(group.begin(), group.end(), starts_at_origin);
  if (curve == group.end() || group.size() == 1 ||
      static_cast<std::size_t>(std::count_if(group.begin(), group.end(), is_in_third_quadrant)) +
              1 !=
          group.size())
    return;
  findings.add_curve(as_normal_curve(curve->points).value_or(Curve()), curve->setup, curve->line);
  findings.note(fmt::format("the rows from line {} are taken as the normal curve", curve->line));
  if (const auto next = group.erase(curve); next != group.end())
    next->goes_on = false;
}

Stretches rejoined(Stretches group) {
  Stretches recordings;
  for (Stretch &stretch : group)
    if (stretch.goes_on && !recordings.empty())
      append(recordings.back(), stretch);
    else
      recordings.push_back(std::move(stretch));
  return recordings;
}

std::optional<MeasuredLoop> loop_by_times(const Stretch &recording,
                                          const std::optional<double> &frequency, Notes &notes) {
  const std::vector<double> &times = recording.times;
  if (times.empty() || frequency == 0.0)
    return std::nullopt;
  std::optional<MeasuredLoop> loop;
  if (std::adjacent_find(times.begin(), times.end(), std::greater_equal<>()) == times.end())
    loop = periodic_loop({times, recording.points.H, recording.points.B}, frequency.value_or(0),
                         notes);
  if (!loop)
    notes.push_back(fmt::format("the times from line {} show no whole period, and are not used",
                                recording.line));
  return loop;
}

std::vector<MeasuredLoop> loops_at(const Stretches &recordings,
                                   const std::optional<double> &frequency, Notes &notes) {
  std::vector<MeasuredLoop> loops;
  std::vector<Curve> cycles, others;
  for (const Stretch &recording : recordings)
    if (auto loop = loop_by_times(recording, frequency, notes))
      loops.push_back(std::move(*loop));
    else if (const auto own = frequency.value_or(0) > 0 ? closed_cycles(recording.points, notes)
                                                        : std::vector<Curve>();
             !own.empty())
      cycles.insert(cycles.end(), own.begin(), own.end());
    else
      others.push_back(recording.points);
  for (const auto &more : {loops_of_cycles(cycles, notes),
                           others.empty() ? std::vector<MeasuredLoop>() : loops_in(others, notes)})
    loops.insert(loops.end(), more.begin(), more.end());
  return loops;
}

void read_group(Stretches group, const ReadOptions &options, Findings &findings) {
  Setup setup = group[0].setup;
  take_curve(group, findings);
  group = rejoined(std::move(group));
  if (std::all_of(group.begin(), group.end(),
                  [](const Stretch &s) { return as_normal_curve(s.points).has_value(); }) &&
      !group.empty()) {
    Stretch whole = group[0];
    std::for_each(group.begin() + 1, group.end(),
                  [&](const Stretch &more) { append(whole, more); });
    if (const auto curve = as_normal_curve(whole.points))
      return findings.add_curve(*curve, setup, whole.line);
  }
  if (group.empty() || !findings.wants(setup))
    return;
  Notes notes;
  if (!setup.frequency && options.frequency > 0) {
    setup.frequency = options.frequency;
    findings.note(
        fmt::format("loops without a frequency are taken as at {:g} Hz", options.frequency));
  }
  std::vector<MeasuredLoop> loops;
  try {
    loops = loops_at(group, setup.frequency, notes);
  } catch (const InputError &error) {
    throw InputError(fmt::format("{}:{}: {}", findings.common.name, group[0].line, error.what()));
  }
  findings.add_loops(std::move(loops), setup, notes);
}

} // namespace

void read_stretches(std::vector<Stretch> stretches, const ReadOptions &options,
                    Findings &findings) {
  std::stable_sort(stretches.begin(), stretches.end(),
                   [](const Stretch &a, const Stretch &b) { return a.line < b.line; });
  for (Stretches &group : by_setup(std::move(stretches), findings.common.name))
    if (findings.wants({{}, group[0].setup.angle}))
      read_group(std::move(group), options, findings);
}

} // namespace remanence::internal
