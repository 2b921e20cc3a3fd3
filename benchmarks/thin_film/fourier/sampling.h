// From the description of a problem to values at its points.
#pragma once

#include "benchmarks/thin_film/fourier/problem.h"
#include "material/core/interpolation.h"

#include <algorithm>
#include <cmath>

namespace remanence::film {

/// Linear between rows, and zero beyond them.
inline Profile sample(const Problem &problem, const Value::Columns &table) {
  Profile values(problem.n_points());
  for (std::size_t p = 0; p < values.size() && !table.empty(); ++p)
    if (const auto &x = table[0], &y = table[1];
        problem.x(p) >= x.front() && problem.x(p) <= x.back())
      values[p] = internal::interpolate(x, y, problem.x(p)).value;
  return values;
}

/// The share of a point's own stretch of x that lies in the span.
inline double coverage(const Problem &problem, const std::size_t point, const Span &span) {
  const double half = problem.spacing() / 2;
  const auto overlap = [&](double low, double high) {
    return std::max(0.0, std::min(high, span.to) - std::max(low, span.from));
  };
  const double x = problem.x(point);
  // The first point's stretch wraps round to the other end.
  return (point == 0 ? overlap(x, x + half) + overlap(-x - half, -x)
                     : overlap(x - half, x + half)) /
         (2 * half);
}

/// `values` with the zones' own `property` laid over them.
inline Profile with_zones(const Problem &problem, const Film &film,
                          std::optional<double> Zone::*property, Profile values) {
  for (const Zone &zone : film.zones)
    for (std::size_t p = 0; p < values.size() && zone.*property; ++p)
      if (const double share = coverage(problem, p, zone.span); share > 1e-9)
        values[p] = share > 1 - 1e-9 ? *(zone.*property)
                                     : values[p] + share * (*(zone.*property) - values[p]);
  return values;
}

/// The value at any x, from the two nearest points.
inline double value_at(const Problem &problem, const Profile &values, const double x) {
  const double position = (x / problem.period + 0.5 - std::floor(x / problem.period + 0.5)) *
                          static_cast<double>(values.size());
  const auto point = static_cast<std::size_t>(position);
  const double low = values[point % values.size()], high = values[(point + 1) % values.size()];
  return low + (high - low) * (position - static_cast<double>(point));
}

} // namespace remanence::film
