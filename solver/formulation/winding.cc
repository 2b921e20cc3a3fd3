#include "solver/formulation/winding.h"

namespace remanence::internal {

Winding::Winding(const Coil &coil) : shape(*coil.shape), turns(coil.turns) {
  axes[0].entries = shape.x_axis;
  axes[2].entries = shape.axis;
  axes[1] = cross(axes[2], axes[0]);
}

Vector<3> Winding::local(const Position &point) const {
  return apply(axes, Vector<3>{point} - Vector<3>{shape.centre});
}

double Winding::integral(const Position &from, const Position &to) const {
  const Vector<3> start = local(from), edge = local(to) - start;
  const double rise = edge[2];
  if (std::abs(rise) < 1e-14 * shape.height)
    return 0;
  const auto crossing = [&](double side) {
    return std::clamp((side * shape.height / 2 - start[2]) / rise, 0.0, 1.0);
  };
  const double low = crossing(-1), high = crossing(1);
  constexpr int n_samples = 16;
  double sum = 0;
  for (int i = 0; low != high && i < n_samples; ++i)
    sum += enclosed_at(start + (low + (high - low) * (i + 0.5) / n_samples) * edge);
  return turns / shape.height * rise * std::abs(high - low) * sum / n_samples;
}

double Winding::enclosed(const Position &point) const {
  return enclosed_at(local(point));
}

double Winding::enclosed_at(const Vector<3> &point) const {
  const double radius = std::hypot(std::max(0.0, std::abs(point[0]) - shape.straight[0] / 2),
                                   std::max(0.0, std::abs(point[1]) - shape.straight[1] / 2));
  return std::clamp((shape.outer_radius - radius) / (shape.outer_radius - shape.inner_radius), 0.0,
                    1.0);
}

} // namespace remanence::internal
