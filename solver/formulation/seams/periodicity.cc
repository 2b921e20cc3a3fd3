#include "solver/formulation/seams/periodicity.h"

#include "solver/formulation/seams/mortar.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// Of an edge's length: two vertices this near are one, and one this near a chord may be on its
/// arc.
constexpr double same_vertex = 1e-4, same_curve = 0.1;
/// In rad, on a whole turn.
constexpr double rounding_of_turn = 1e-4;

double distance_between(const Position &a, const Position &b) {
  return std::hypot(a[0] - b[0], a[1] - b[1]);
}

/// What carries the leader onto the follower: a turn, or else a shift.
struct SideMap {
  double angle = 0;
  std::optional<Position> shift = {};

  /// A coordinate along a side that the map keeps.
  double along(const Position &x) const {
    if (!shift)
      return std::hypot(x[0], x[1]);
    return ((*shift)[0] * x[1] - (*shift)[1] * x[0]) / distance_between(*shift, {});
  }
  Position operator()(const Position &x) const {
    return shift ? Position{x[0] + (*shift)[0], x[1] + (*shift)[1], 0} : turned(x, angle);
  }
};

using Segments = std::vector<Segment>;

Segments segments_along(const Trace &trace, const SideMap &map) {
  Segments segments;
  for (const TraceEdge &edge : trace)
    segments.emplace_back(edge, map.along(edge.nodes[0]), map.along(edge.nodes[1]));
  std::sort(segments.begin(), segments.end(),
            [](const Segment &a, const Segment &b) { return a.from < b.from; });
  return segments;
}

/// One way to lay two sides on each other.
class SidePair {
public:
  SidePair(const Trace &follower, const Trace &leader, const SideMap &map, const double sign)
      : map(map), followers(segments_along(follower, map)), leaders(segments_along(leader, map)),
        sign(sign) {
    for (std::size_t f = 0, l = 0; !misfit && (f < followers.size() || l < leaders.size());)
      tie_piece(f, l);
  }

  const SideMap map;
  Ties ties;
  std::optional<Position> misfit;

private:
  bool meet(const Segment &follower, const Segment &leader, const std::size_t end) const {
    return distance_between(follower.edge.nodes[end], map(leader.edge.nodes[end])) <=
           same_vertex * std::min(follower.to - follower.from, leader.to - leader.from);
  }

  bool lies_on(const Segment &follower, const Segment &leader) const {
    const Position a = map(leader.edge.nodes[0]), b = map(leader.edge.nodes[1]),
                   c = follower.edge.nodes[0], d = follower.edge.nodes[1];
    const double s = std::min(follower.to, leader.to);
    const auto at = [&](const Segment &segment, const Position &start, const Position &end) {
      const double x = (s - segment.from) / (segment.to - segment.from);
      return Position{start[0] + x * (end[0] - start[0]), start[1] + x * (end[1] - start[1]), 0};
    };
    return distance_between(at(leader, a, b), at(follower, c, d)) <=
           same_curve * std::max(distance_between(a, b), distance_between(c, d));
  }

  /// From one pair of matching vertices to the next. It moves `f` and `l` past that piece.
  void tie_piece(std::size_t &f, std::size_t &l) {
    if (f == followers.size() || l == leaders.size() || !meet(followers[f], leaders[l], 0)) {
      const bool is_followers =
          l == leaders.size() || (f < followers.size() && followers[f].from < leaders[l].from);
      misfit = (is_followers ? followers[f] : leaders[l]).edge.nodes[0];
      return;
    }
    Segments own = {followers[f++]}, facing = {leaders[l++]};
    while (!meet(own.back(), facing.back(), 1)) {
      const bool is_own_behind = own.back().to < facing.back().to;
      Segments &piece = is_own_behind ? own : facing;
      const Segments &side = is_own_behind ? followers : leaders;
      std::size_t &next = is_own_behind ? f : l;
      if (!lies_on(own.back(), facing.back()) || next == side.size() ||
          side[next].edge.dofs[0] != piece.back().edge.dofs[1]) {
        misfit = piece.back().edge.nodes[1];
        return;
      }
      piece.push_back(side[next++]);
    }
    tie_ends(own.front().edge.dofs[0], facing.front().edge.dofs[0]);
    tie_ends(own.back().edge.dofs[1], facing.back().edge.dofs[1]);
    if (own.size() > 1 || facing.size() > 1)
      tie_inside(own, facing);
    else if (own[0].edge.dofs.size() == 3)
      tie_ends(own[0].edge.dofs[2], facing[0].edge.dofs[2]);
  }

  void tie_ends(const unsigned int follower, const unsigned int leader) {
    if (follower != leader)
      ties[follower] = {{leader, sign}};
    else if (sign < 0)
      ties[follower] = {};
  }

  /// The two ends have no condition of their own, so each one's psi joins its neighbour's.
  void tie_inside(const Segments &own, Segments facing) {
    const bool has_middles = own[0].edge.dofs.size() == 3;
    if (own.size() == 1 && !has_middles)
      return;
    // The ends match only nearly, and a uniform potential must pass exactly.
    facing.front().from = own.front().from;
    facing.back().to = own.back().to;
    Ties moments;
    std::map<unsigned int, double> shares;
    for (std::size_t e = 0; e < own.size(); ++e)
      for (std::size_t node = 0; node < own[e].edge.dofs.size(); ++node) {
        const bool is_end = (e == 0 && node == 0) || (e + 1 == own.size() && node == 1);
        const unsigned int row = own[e].edge.dofs[!is_end ? node : has_middles ? 2 : 1 - node];
        for (const Segment &leader : facing)
          add_moment(own[e], node, leader, 0, sign, moments[row]);
        if (is_end)
          add_term(moments[row], own[e].edge.dofs[node], -own[e].share(node));
        else
          shares[row] += own[e].share(node);
      }
    for (auto &[row, sum] : moments) {
      for (auto &term : sum)
        term.second /= shares[row];
      ties[row] = sum;
    }
  }

  Segments followers, leaders;
  double sign;
};

Position last_vertex(const Trace &trace, const SideMap &map) {
  const Segments segments = segments_along(trace, map);
  return segments.back().edge.nodes[1];
}

/// With its cell to its left, the anticlockwise side of a sector runs inwards.
SidePair as_sector(const Trace &one, const Trace &other, const double sign) {
  SideMap map;
  const bool follows = map.along(one[0].nodes[1]) < map.along(one[0].nodes[0]);
  const Trace &follower = follows ? one : other, &leader = follows ? other : one;
  const Position to = last_vertex(follower, map), from = last_vertex(leader, map);
  map.angle = std::fmod(std::atan2(to[1], to[0]) - std::atan2(from[1], from[0]) + 4 * pi, 2 * pi);
  return {follower, leader, map, sign};
}

SidePair as_strip(const Trace &one, const Trace &other, const double sign) {
  const auto lowest = [](const Trace &trace) {
    Position corner = trace[0].nodes[0];
    for (const TraceEdge &edge : trace)
      for (const Position &x : edge.nodes)
        corner = {std::min(corner[0], x[0]), std::min(corner[1], x[1]), 0};
    return corner;
  };
  const auto between = [](const Position &from, const Position &to) {
    return SideMap{0, Position{to[0] - from[0], to[1] - from[1], 0}};
  };
  // Any rule would do that picks the same side whichever is named first.
  const bool follows =
      lowest(one)[0] + pi * lowest(one)[1] > lowest(other)[0] + pi * lowest(other)[1];
  const Trace &follower = follows ? one : other, &leader = follows ? other : one;
  const SideMap rough = between(lowest(leader), lowest(follower));
  return {follower, leader, between(last_vertex(leader, rough), last_vertex(follower, rough)),
          sign};
}

unsigned int count_sectors(const Boundary &boundary, const double angle, const double sign) {
  const double count = std::round(2 * pi / angle);
  if (!(std::abs(count * angle - 2 * pi) <= rounding_of_turn))
    throw InputError(fmt::format("{}: the sector spans {:.7g} degrees, which does not divide 360; "
                                 "draw it a whole number of poles wide",
                                 boundary.place, angle * 180 / pi));
  if (sign < 0 && std::fmod(count, 2) != 0)
    throw InputError(fmt::format("{}: {} sectors fill the circle, and a field cannot change sign "
                                 "an odd number of times round it; write periodic, or draw another "
                                 "sector",
                                 boundary.place, count));
  return static_cast<unsigned int>(count);
}

} // namespace

Periodicity tie_periodic_sides(const Model &model, const std::map<unsigned int, Trace> &traces) {
  Periodicity result;
  bool is_first = true;
  for (unsigned int label = 0; label < model.boundaries.size(); ++label) {
    const Boundary &boundary = model.boundaries[label];
    if (!boundary.partner || *boundary.partner < label)
      continue;
    const double sign = boundary.kind == Boundary::Kind::periodic ? 1 : -1;
    const Trace &one = traces.at(label), &other = traces.at(*boundary.partner);
    const SidePair sector = as_sector(one, other, sign);
    const SidePair pair = sector.misfit ? as_strip(one, other, sign) : sector;
    if (pair.misfit)
      throw InputError(fmt::format(
          "{}: the other side has nothing that corresponds to {}; make one side the other, turned "
          "about the origin or shifted, and let each lead steadily outwards",
          boundary.place, describe_position(*sector.misfit, 2)));
    const unsigned int n_sectors =
        pair.map.shift ? 1 : count_sectors(boundary, pair.map.angle, sign);
    if (!std::exchange(is_first, false) &&
        (n_sectors != result.n_sectors || (n_sectors > 1 && sign != result.sign)))
      throw InputError(boundary.place + ": it differs from an earlier pair in its angle or its "
                                        "sign; give all sides of the sector the same");
    if (n_sectors > 1 && model.n_sectors > 1 && n_sectors != model.n_sectors)
      throw InputError(fmt::format("{}: {} such sectors fill the circle, but mesh.sectors is {}; "
                                   "make it {}",
                                   boundary.place, n_sectors, model.n_sectors, n_sectors));
    result.n_sectors = n_sectors;
    result.sign = sign;
    result.ties.insert(pair.ties.begin(), pair.ties.end());
  }
  return result;
}

} // namespace remanence::internal
