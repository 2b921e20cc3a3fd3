// The unknown is A along z, and B = (dA/dy, -dA/dx).
#pragma once

#include "solver/formulation/space.h"
#include "solver/formulation/vector_potential.h"

namespace remanence::internal {

class Planar final : public VectorPotential {
public:
  explicit Planar(const double depth) : depth(depth) {}

  Field basis(const Nodes & /*nodes*/, const Mapped &mapped, const std::size_t i) const override {
    return Point(mapped.gradients[i][1], -mapped.gradients[i][0]);
  }
  double sweep(const Point & /*point*/) const override { return depth; }
  Field potential_per_tesla(const Point &point) const override {
    return Point(point[1], -point[0]);
  }

private:
  double flux_per_potential() const override { return depth; }
  double forward_sense() const override { return 1; }
  std::vector<double> values_at(const Space<2> &space, std::size_t /*cell*/,
                                const Point &unit_point, const Point & /*point*/) const override {
    return space.element.shapes_at(unit_point).values;
  }

  double depth;
};

} // namespace remanence::internal
