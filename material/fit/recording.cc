// From sweeps to loops: between which tips each sweep runs, and on which branch.

#include "material/fit/recording.h"

#include "material/core/interpolation.h"
#include "material/fit/branches.h"
#include "material/fit/magnet.h"
#include "material/fit/offsets.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace remanence::internal {
namespace {

/// Tips that differ by less than this share of the amplitude are those of one loop.
constexpr double tip_tolerance = 0.03;
/// A magnet is taken to have been magnetised by this many times the farthest field of its curve.
constexpr double magnetising_ratio = 10;
/// Tips, or a tip and the last point, may differ by this share through sampling alone.
constexpr double tip_sampling = 0.005;
/// An initial curve starts within these shares of its own last B, of the widest start of any sweep,
/// and of the tip's H.
constexpr double initial_B = 0.01, initial_of_widest = 0.3, initial_H = 0.02;
constexpr std::size_t most_loops = 2000;

struct Tips {
  double low, high;

  double amplitude() const { return (high - low) / 2; }
  double centre() const { return (high + low) / 2; }
  bool is_near(double a, double b) const { return std::abs(a - b) < tip_tolerance * amplitude(); }
  bool matches(const Tips &other) const {
    return is_near(low, other.low) && is_near(high, other.high);
  }
  Tips with(const Tips &other) const {
    return {std::min(low, other.low), std::max(high, other.high)};
  }
};

Tips extent_of(const Sweep &sweep) {
  const auto [low, high] = std::minmax_element(
      sweep.begin(), sweep.end(), [](const Point &a, const Point &b) { return a.H < b.H; });
  return {low->H, high->H};
}

/// The sweeps of one loop.
struct Group {
  Tips tips;
  std::vector<Sweep> sweeps;
  bool is_partial = false; ///< the tips are those of the symmetric loop of which a part is given
};

Curve by_rising_H(Sweep points) {
  std::stable_sort(points.begin(), points.end(),
                   [](const Point &a, const Point &b) { return a.H < b.H; });
  Curve curve;
  for (const Point &point : points) {
    curve.H.push_back(point.H);
    curve.B.push_back(point.B);
  }
  return curve;
}

double B_at(const Curve &curve, const double H) {
  return interpolate(curve.H, curve.B, H).value;
}

class Grouping {
public:
  explicit Grouping(Notes &notes) : notes(notes) {}

  void add(const Run &run) {
    if (run.is_cut_off || run.sweeps.size() == 1)
      for (const Sweep &sweep : run.sweeps)
        add_piece(sweep);
    else
      add_cycles(run.sweeps);
  }

  void add_closed(const Curve &cycle) {
    const auto [low, high] = std::minmax_element(cycle.H.begin(), cycle.H.end());
    for (const auto &[from, to] : {std::pair(high, low), std::pair(low, high)}) {
      Sweep sweep;
      const std::size_t last = to - cycle.H.begin();
      for (std::size_t i = from - cycle.H.begin(); i != last; i = (i + 1) % cycle.H.size())
        sweep.push_back({cycle.H[i], cycle.B[i], cycle.B[i]});
      sweep.push_back({cycle.H[last], cycle.B[last], cycle.B[last]});
      join(sweep, {*low, *high});
    }
  }

  void drop(const std::size_t n_points, const std::string &what) {
    if (n_points > 0)
      dropped[what] += n_points;
  }

  std::vector<Group> finish() {
    for (Group &group : groups)
      if (group.is_partial)
        settle_pieces(group);
    groups.erase(std::remove_if(groups.begin(), groups.end(),
                                [](const Group &group) {
                                  std::size_t n_points = 0;
                                  for (const Sweep &sweep : group.sweeps)
                                    n_points += sweep.size();
                                  return n_points == 0;
                                }),
                 groups.end());
    for (const auto &[what, n_points] : dropped)
      notes.push_back(
          fmt::format("{} point{} left out: {}", n_points, n_points == 1 ? " is" : "s are", what));
    return groups;
  }

private:
  void join(const Sweep &sweep, const Tips &tips, const bool is_partial = false) {
    auto group = std::find_if(groups.begin(), groups.end(), [&](const Group &known) {
      return known.is_partial == is_partial && known.tips.matches(tips);
    });
    if (groups.size() > most_loops)
      throw InputError(fmt::format("it holds more than {} loops; keep a few", most_loops));
    if (group == groups.end())
      group = groups.insert(group, {tips, {}, is_partial});
    group->tips = group->tips.with(tips);
    group->sweeps.push_back(sweep);
  }

  /// A sweep whose inner end need not be a tip.
  void add_piece(const Sweep &sweep) {
    const Tips extent = extent_of(sweep);
    const double reach = std::max(extent.high, -extent.low);
    if (sweep.size() < 3 || !(extent.amplitude() > 0))
      drop(sweep.size(), "too few for a branch");
    else
      join(sweep, {-reach, reach}, true);
  }

  /// The tips of the loop that sweep `s` closes with a neighbour, or spans by itself.
  static std::optional<Tips> own_tips(const std::vector<Sweep> &sweeps, const std::size_t s) {
    const Tips extent = extent_of(sweeps[s]);
    for (const std::size_t other : {s - 1, s + 1})
      if (other < sweeps.size() && extent.matches(extent_of(sweeps[other])))
        return extent.with(extent_of(sweeps[other]));
    // An end of the recording is no tip, if the sweep beside it goes farther.
    if (const std::size_t last = sweeps.size() - 1; last > 1 && (s == 0 || s == last))
      if (const std::size_t inner = s == 0 ? 1 : last - 1, next = s == 0 ? 2 : last - 2;
          extent_of(sweeps[inner]).matches(extent_of(sweeps[next])) &&
          extent_of(sweeps[inner]).amplitude() > extent.amplitude())
        return std::nullopt;
    return extent.is_near(extent.high, -extent.low) ? std::optional(extent) : std::nullopt;
  }

  void add_cycles(const std::vector<Sweep> &sweeps) {
    std::vector<std::optional<Tips>> tips(sweeps.size());
    std::size_t longest = 0;
    for (std::size_t s = 0; s < sweeps.size(); ++s) {
      if (sweeps[s].size() >= fewest_points)
        tips[s] = own_tips(sweeps, s);
      if (extent_of(sweeps[s]).amplitude() > extent_of(sweeps[longest]).amplitude())
        longest = s;
    }
    const bool has_loop =
        std::any_of(tips.begin(), tips.end(), [](const auto &t) { return t.has_value(); });
    if (!has_loop && longest + 1 < sweeps.size() && sweeps[longest].size() >= fewest_points)
      tips[longest] = extent_of(sweeps[longest]);

    for (std::size_t s = 0; s < sweeps.size(); ++s) {
      const Sweep &sweep = sweeps[s];
      const double start = sweep.front().H, end = sweep.back().H;
      const std::optional<Tips> own = tips[s], before = s > 0 ? tips[s - 1] : std::nullopt;
      if (own)
        join(sweep, *own);
      else if (!has_loop && s == longest && (s == 0 || s + 1 == sweeps.size()))
        add_piece(sweep);
      else if (before &&
               (s + 1 == sweeps.size() || extent_of(sweep).amplitude() > before->amplitude()))
        add_within(sweep, *before);
      else if (s > 0 && start * end < 0 && std::abs(end) > std::abs(start))
        add_within(sweep, {-std::abs(start), std::abs(start)});
      else
        drop(sweep.size() - 1,
             s == 0 ? "the initial curve, or the lead-in to the first tip" : between_loops);
    }
  }

  /// A sweep from one of the tips, which ends early or goes on to a larger loop.
  void add_within(const Sweep &sweep, const Tips &tips) {
    const double slack = tip_tolerance * tips.amplitude();
    Sweep inside;
    std::copy_if(sweep.begin(), sweep.end(), std::back_inserter(inside), [&](const Point &point) {
      return point.H > tips.low - slack && point.H < tips.high + slack;
    });
    if (inside.size() < fewest_points)
      return drop(sweep.size() - 1, between_loops);
    // The last point is the tip of the next sweep.
    drop(std::max<std::size_t>(sweep.size() - inside.size(), 1) - 1, between_loops);
    join(inside, tips);
  }

  void drop_initial_curve(Group &group) {
    double widest = 0;
    for (const Sweep &sweep : group.sweeps)
      widest = std::max(widest, std::abs(outwards(sweep).front().H));
    const auto is_initial = [&](const Sweep &sweep) {
      const Sweep points = outwards(sweep);
      return std::abs(points[0].B) <= initial_B * std::abs(points.back().B) &&
             std::abs(points[0].H) <=
                 std::min(initial_of_widest * widest, initial_H * group.tips.high);
    };
    if (const auto initial = std::find_if(group.sweeps.begin(), group.sweeps.end(), is_initial);
        initial != group.sweeps.end() && group.sweeps.size() > 1) {
      drop(initial->size(), "the initial curve");
      group.sweeps.erase(initial);
    }
  }

  /// Pieces with one outer tip make a whole loop if they meet, and else a part of a symmetric one.
  void settle_pieces(Group &group) {
    drop_initial_curve(group);
    const std::vector<Sweep> &sweeps = group.sweeps;
    const Tips extent = extent_of(sweeps[0]);
    if (sweeps.size() > 1) {
      if (std::all_of(sweeps.begin() + 1, sweeps.end(), [&](const Sweep &other) {
            return extent.matches(extent_of(other)) && !are_cut_off(sweeps[0], other);
          }))
        group = {extent.with(extent_of(sweeps[1])), sweeps};
      return;
    }
    if (sweeps[0].size() < fewest_points) {
      drop(sweeps[0].size(), "too few for a branch");
      return group.sweeps.clear();
    }
    const Curve curve = by_rising_H(sweeps[0]);
    const bool is_falling = B_at(curve, 0) > 0;
    const double start = is_falling ? extent.high : -extent.low, reach = group.tips.high;
    const auto J = [&](std::size_t i) { return curve.B[i] - mu0 * curve.H[i]; };
    const double swing = -J(0) / J(curve.H.size() - 1);
    if (start >= reach / 2 && start < reach)
      group = {extent, sweeps}; // it starts at the nearer tip
    else if (start < reach / 2 && (is_falling ? swing < 1 : !(swing > 0 && swing < 1)))
      group.tips = {-magnetising_ratio * reach, magnetising_ratio * reach};
  }

  static constexpr const char *between_loops =
      "they lead from one loop to another, and lie on none";

  Notes &notes;
  std::vector<Group> groups;
  std::map<std::string, std::size_t> dropped;
};

/// Files list branches in either order, so the side that a sweep lies on tells which it is.
std::vector<bool> which_rise(const std::vector<Sweep> &sweeps) {
  std::vector<Curve> curves;
  std::vector<bool> goes_up, is_below_origin;
  for (const Sweep &sweep : sweeps) {
    curves.push_back(by_rising_H(sweep));
    goes_up.push_back(sweep.back().H > sweep.front().H);
    is_below_origin.push_back(B_at(curves.back(), 0) < 0);
  }
  if (sweeps.size() == 1)
    return is_below_origin;
  const double low = std::max(curves[0].H.front(), curves[1].H.front()),
               high = std::min(curves[0].H.back(), curves[1].H.back());
  if (!(high > low))
    return is_below_origin;
  // The integrals of B over the fields that the first two share.
  std::array<double, 2> levels = {0, 0};
  std::vector<double> fields = {low, high};
  for (const std::size_t s : {0, 1})
    std::copy_if(curves[s].H.begin(), curves[s].H.end(), std::back_inserter(fields),
                 [&](double H) { return H > low && H < high; });
  std::sort(fields.begin(), fields.end());
  for (const std::size_t s : {0, 1})
    for (std::size_t i = 1; i < fields.size(); ++i)
      levels[s] += (fields[i] - fields[i - 1]) * B_at(curves[s], (fields[i] + fields[i - 1]) / 2);
  const bool first_rises = levels[0] < levels[1];
  if (sweeps.size() == 2 && (goes_up[0] != goes_up[1] || low > 0 || high < 0))
    return {first_rises, !first_rises};
  if (goes_up[0] == goes_up[1])
    return sweeps.size() == 2 && std::abs(curves[0].B.back() - curves[1].B.back()) <
                                     std::abs(B_at(curves[0], 0) - B_at(curves[1], 0)) / 2
               ? std::vector<bool>{first_rises, !first_rises}
               : is_below_origin;
  if (goes_up[0] != first_rises)
    goes_up.flip();
  return goes_up;
}

void describe(const Group &group, const MeasuredLoop &loop, const Offsets &offsets, Notes &notes) {
  const auto note = [&](const std::string &text) {
    notes.push_back(fmt::format("the loop to {:.4g} A/m: {}", reach_of(loop), text));
  };
  for (const auto &[offset, what] :
       {std::pair(offsets.H, "A/m in H"), std::pair(offsets.B, "T in B")})
    if (offset != 0)
      note(
          fmt::format("an offset of {:.3g} {} is removed, which makes it symmetric", offset, what));
  if (group.sweeps.size() > 2)
    note(fmt::format("{} sweeps are merged", group.sweeps.size()));
  if (lacks_tips(loop))
    notes.push_back(fmt::format("this is a second-quadrant curve, taken as that of a saturated "
                                "magnet; the model is first magnetised by {:.4g} A/m or more",
                                magnetising_fields(loop)[0]));
  else if (loop.bias != 0)
    note(fmt::format("its tips are unequal, so the model is cycled between {:.4g} and {:.4g} A/m",
                     loop.bias - loop.amplitude, loop.bias + loop.amplitude));
  else if (const Tips given = extent_of(group.sweeps[0]).with(extent_of(group.sweeps.back()));
           group.is_partial && given.amplitude() < (1 - tip_sampling) * loop.amplitude)
    note(fmt::format("the points from {:.4g} to {:.4g} A/m are taken as part of a symmetric loop",
                     given.low, given.high));
}

MeasuredLoop loop_of(const Group &group, Notes &notes) {
  const std::vector<bool> rises = which_rise(group.sweeps);
  std::array<Sweep, 2> sides;
  for (std::size_t s = 0; s < rises.size(); ++s)
    sides[rises[s] ? 1 : 0].insert(sides[rises[s] ? 1 : 0].end(), group.sweeps[s].begin(),
                                   group.sweeps[s].end());
  for (const Sweep &side : sides)
    if (const Curve curve = by_rising_H(side); !side.empty() && !(curve.B.back() > curve.B.front()))
      throw InputError(
          "B does not rise with H; reverse the sign of one, or check which column is which");

  const bool is_whole = !group.is_partial && !sides[0].empty() && !sides[1].empty();
  Offsets offsets;
  if (is_whole)
    offsets = find_offsets(by_rising_H(sides[0]), by_rising_H(sides[1]));
  else if (group.sweeps.size() == 1)
    offsets.B = find_B_offset(by_rising_H(group.sweeps[0]));
  MeasuredLoop loop{group.tips.amplitude(), {}, group.tips.centre() - offsets.H};
  // So small a bias is no more than the sampling of the tips.
  if (std::abs(loop.bias) < tip_sampling * loop.amplitude)
    loop = {reach_of(loop), {}};
  for (const bool is_rising : {false, true})
    for (const Point &point : sides[is_rising ? 1 : 0]) {
      loop.falling.H.push_back((is_rising ? -1 : 1) * (point.H - offsets.H));
      loop.falling.B.push_back((is_rising ? -1 : 1) * (point.B - offsets.B));
      loop.recorded.push_back({point.H, point.given_B, is_rising});
    }
  sort_falling(loop);
  describe(group, loop, offsets, notes);
  return loop;
}

void check_points(const Curve &recording) {
  if (recording.H.size() != recording.B.size() ||
      !std::all_of(recording.H.begin(), recording.H.end(),
                   [](double H) { return std::abs(H) < 1e10; }) ||
      !std::all_of(recording.B.begin(), recording.B.end(),
                   [](double B) { return std::abs(B) < 200; }))
    throw InputError("every point needs an H below 1e10 A/m and a B below 200 T; check the units");
}

std::vector<MeasuredLoop> loops_of(Grouping &grouping, Notes &notes) {
  std::vector<MeasuredLoop> loops;
  for (const Group &group : grouping.finish())
    loops.push_back(loop_of(group, notes));
  return loops;
}

} // namespace

std::vector<MeasuredLoop> loops_of_cycles(const std::vector<Curve> &cycles, Notes &notes) {
  Grouping grouping(notes);
  for (const Curve &cycle : cycles) {
    check_points(cycle);
    grouping.add_closed(cycle);
  }
  return loops_of(grouping, notes);
}

std::vector<MeasuredLoop> loops_in(const std::vector<Curve> &recordings, Notes &notes) {
  Grouping grouping(notes);
  for (const Curve &recording : recordings) {
    check_points(recording);
    if (recording.H.size() < fewest_points)
      grouping.drop(recording.H.size(), "too few for a branch");
    else
      for (const Run &run : runs_in(recording, notes))
        grouping.add(run);
  }
  std::vector<MeasuredLoop> loops = loops_of(grouping, notes);
  if (loops.empty())
    throw InputError("no branch of a loop has five or more points; give more, in the order of "
                     "their recording, or give a data sheet");
  return loops;
}

} // namespace remanence::internal

std::vector<remanence::MeasuredLoop> remanence::find_loops(const Curve &recording) {
  internal::Notes ignored;
  return internal::loops_in({recording}, ignored);
}
