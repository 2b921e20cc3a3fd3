#include "solver/formulation/seams/mortar.h"

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>

namespace remanence::internal {

Segment::Segment(TraceEdge given, const double start, const double end)
    : edge(std::move(given)), from(std::min(start, end)), to(std::max(start, end)) {
  if (start > end) {
    std::swap(edge.dofs[0], edge.dofs[1]);
    std::swap(edge.nodes[0], edge.nodes[1]);
  }
}

Segment::Values Segment::shapes(const double s) const {
  const double x = (s - from) / (to - from);
  if (edge.dofs.size() == 2)
    return {1 - x, x, 0};
  return {(1 - x) * (1 - 2 * x), x * (2 * x - 1), 4 * x * (1 - x)};
}

/// The shape functions times the inverse of their mass matrix, and times each one's share.
Segment::Values Segment::duals(const double s) const {
  const auto [start, end, middle] = shapes(s);
  if (edge.dofs.size() == 2)
    return {2 * start - end, 2 * end - start, 0};
  return {1.5 * start + end / 2 - middle / 4, 1.5 * end + start / 2 - middle / 4,
          1.5 * middle - start - end};
}

double Segment::share(const std::size_t node) const {
  return (to - from) * (edge.dofs.size() == 2 ? 1.0 / 2 : node < 2 ? 1.0 / 6 : 2.0 / 3);
}

std::array<std::array<double, 2>, 5> gauss_points(const double from, const double to) {
  using Rule = boost::math::quadrature::gauss<double, 5>;
  const double middle = (from + to) / 2, half = (to - from) / 2;
  std::array<std::array<double, 2>, 5> points{};
  for (std::size_t i = 0; i < 3; ++i) {
    points[2 - i] = {middle - half * Rule::abscissa()[i], half * Rule::weights()[i]};
    points[2 + i] = {middle + half * Rule::abscissa()[i], half * Rule::weights()[i]};
  }
  return points;
}

void add_term(WeightedSum &sum, const unsigned int dof, const double weight) {
  const auto place = std::partition_point(sum.begin(), sum.end(),
                                          [&](const auto &term) { return term.first < dof; });
  if (place != sum.end() && place->first == dof)
    place->second += weight;
  else
    sum.emplace(place, dof, weight);
}

void add_moment(const Segment &follower, const std::size_t node, const Segment &leader,
                const double shift, const double factor, WeightedSum &sum) {
  const double from = std::max(follower.from, leader.from + shift),
               to = std::min(follower.to, leader.to + shift);
  if (!(from < to))
    return;
  Segment::Values moments{};
  for (const auto &[s, weight] : gauss_points(from, to)) {
    const double dual = weight * follower.duals(s)[node];
    const Segment::Values shapes = leader.shapes(s - shift);
    for (std::size_t k = 0; k < shapes.size(); ++k)
      moments[k] += dual * shapes[k];
  }
  for (std::size_t k = 0; k < leader.edge.dofs.size(); ++k)
    add_term(sum, leader.edge.dofs[k], factor * moments[k]);
}

} // namespace remanence::internal
