#include "solver/formulation/seams/sliding_circle.h"

#include <remanence/constants.h>

#include <set>

namespace remanence::internal {
namespace {

/// A pattern has room for this many of the leader's nodes to pass. More would fill the factors.
constexpr double nodes_ahead = 12;
/// In rad.
constexpr double rounding_of_angle = 1e-9;
/// It bounds the work for the torque; no air gap passes a shorter wave.
constexpr std::size_t most_modes = 2000;

double angle_between(const Position &a, const Position &b) {
  return std::atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
}

/// Anticlockwise, and stretched to fill the period exactly.
std::vector<Segment> arc_of(const Trace &trace, const double period) {
  std::map<unsigned int, Segment> by_start;
  std::set<unsigned int> ends;
  double span = 0;
  for (const TraceEdge &edge : trace) {
    const Segment segment(edge, 0, angle_between(edge.nodes[0], edge.nodes[1]));
    by_start.emplace(segment.edge.dofs[0], segment);
    ends.insert(segment.edge.dofs[1]);
    span += segment.to - segment.from;
  }
  const auto rank = [&](const auto &entry) {
    const Position &x = entry.second.edge.nodes[0];
    return std::pair(ends.count(entry.first), std::atan2(x[1], x[0]));
  };
  const auto first =
      std::min_element(by_start.begin(), by_start.end(),
                       [&](const auto &a, const auto &b) { return rank(a) < rank(b); });
  std::vector<Segment> arc;
  double from = rank(*first).second;
  for (unsigned int dof = first->first; arc.size() < trace.size(); dof = arc.back().edge.dofs[1]) {
    const Segment &next = by_start.at(dof);
    arc.emplace_back(next.edge, from, from + (next.to - next.from) * period / span);
    from = arc.back().to;
  }
  return arc;
}

std::size_t n_nodes_in(const std::vector<Segment> &arc) {
  return arc.size() * (arc[0].edge.dofs.size() - 1);
}

} // namespace

SlidingCircle::SlidingCircle(const Trace &follower, const Trace &leader,
                             const Periodicity &periodicity)
    : period(2 * pi / periodicity.n_sectors), sign(periodicity.sign),
      followers(arc_of(follower, period)), leaders(arc_of(leader, period)),
      n_modes(
          std::min(most_modes, (std::min(n_nodes_in(followers), n_nodes_in(leaders)) + 1) / 2)) {
  for (const Segment &segment : followers)
    for (std::size_t node = 0; node < segment.edge.dofs.size(); ++node)
      shares[row_of(segment, node).first] += segment.share(node);
}

std::pair<unsigned int, double> SlidingCircle::row_of(const Segment &follower,
                                                      const std::size_t node) const {
  if (&follower == &followers.back() && node == 1)
    return {followers.front().edge.dofs[0], sign};
  return {follower.edge.dofs[node], 1};
}

template <typename Visit>
void SlidingCircle::for_each_facing(const double from, const double to, const double shift,
                                    const Visit &visit) const {
  const double start = leaders.front().from + shift;
  for (auto copy = std::llround(std::floor((from - start) / period));; ++copy) {
    const double moved = shift + static_cast<double>(copy) * period;
    auto leader = std::partition_point(leaders.begin(), leaders.end(), [&](const Segment &segment) {
      return segment.to + moved <= from;
    });
    for (; leader != leaders.end(); ++leader) {
      if (leader->from + moved >= to)
        return;
      visit(*leader, moved, copy % 2 == 0 ? 1 : sign);
    }
  }
}

void SlidingCircle::plan_ahead(const double shift) {
  const double step = shift - last_shift.value_or(shift),
               room = nodes_ahead * period / static_cast<double>(n_nodes_in(leaders));
  const double ahead = step == 0 ? 0 : step * std::floor(room / std::abs(step));
  planned = {shift + std::min(0.0, ahead) - rounding_of_angle,
             shift + std::max(0.0, ahead) + rounding_of_angle};
  blank.clear();
  for (const Segment &follower : followers)
    for_each_facing(follower.from - planned[1], follower.to - planned[0], 0,
                    [&](const Segment &leader, double /*moved*/, double /*leader_sign*/) {
                      for (std::size_t node = 0; node < follower.edge.dofs.size(); ++node)
                        for (const unsigned int dof : leader.edge.dofs)
                          add_term(blank[row_of(follower, node).first], dof, 0);
                    });
}

Ties SlidingCircle::ties_at(const double shift) {
  if (blank.empty() || shift < planned[0] || shift > planned[1])
    plan_ahead(shift);
  last_shift = shift;
  Ties ties = blank;
  for (const Segment &follower : followers)
    for_each_facing(follower.from, follower.to, shift,
                    [&](const Segment &leader, const double moved, const double leader_sign) {
                      for (std::size_t node = 0; node < follower.edge.dofs.size(); ++node) {
                        const auto [row, own_sign] = row_of(follower, node);
                        add_moment(follower, node, leader, moved,
                                   own_sign * leader_sign / shares.at(row), ties[row]);
                      }
                    });
  return ties;
}

double SlidingCircle::wavenumber(const std::size_t mode) const {
  return 2 * pi / period * (static_cast<double>(mode) + (sign < 0 ? 0.5 : 0));
}

template <typename Value>
SlidingCircle::Spectrum SlidingCircle::spectrum(const std::vector<Segment> &segments,
                                                const Value &value) const {
  Spectrum modes(n_modes);
  for (const Segment &segment : segments) {
    // Gauss's rule is good to 1e-7 over half a wave.
    const int n_parts =
        1 + static_cast<int>(wavenumber(n_modes) * (segment.to - segment.from) / pi);
    const double width = (segment.to - segment.from) / n_parts;
    for (int part = 0; part < n_parts; ++part)
      for (const auto &[s, weight] :
           gauss_points(segment.from + part * width, segment.from + (part + 1) * width)) {
        const std::complex<double> to_next = std::polar(1.0, -2 * pi / period * s);
        std::complex<double> term =
            weight * value(segment, s) * std::polar(1.0, -wavenumber(0) * s);
        for (std::complex<double> &mode : modes) {
          mode += term;
          term *= to_next;
        }
      }
  }
  return modes;
}

double SlidingCircle::torque_on_leader(const double shift, const Entry &reaction,
                                       const Entry &potential) const {
  const Spectrum multiplier = spectrum(followers, [&](const Segment &segment, const double s) {
    const Segment::Values duals = segment.duals(s);
    double sum = 0;
    for (std::size_t node = 0; node < segment.edge.dofs.size(); ++node) {
      const auto [row, own_sign] = row_of(segment, node);
      sum += own_sign * reaction(row) / shares.at(row) * duals[node];
    }
    return sum;
  });
  const Spectrum trace = spectrum(leaders, [&](const Segment &segment, const double s) {
    const Segment::Values shapes = segment.shapes(s);
    double sum = 0;
    for (std::size_t node = 0; node < segment.edge.dofs.size(); ++node)
      sum += potential(segment.edge.dofs[node]) * shapes[node];
    return sum;
  });
  double torque = 0;
  for (std::size_t mode = 0; mode < n_modes; ++mode) {
    const double n = wavenumber(mode);
    torque -= 2 * n / period *
              std::imag(std::conj(multiplier[mode]) * trace[mode] * std::polar(1.0, -n * shift));
  }
  return torque;
}

} // namespace remanence::internal
