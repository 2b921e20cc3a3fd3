// x is the radius r, and y runs along the axis z. The unknown is u = r A, and
// B = (-du/dz, du/dr) / r.
//
// Cells are mapped in r^2 / 2 and z. A uniform field and the field-free air round a flux-carrying
// limb are then both exact. With A itself, the second would leave a false field in the air that
// grows with the limb's permeability.
#pragma once

#include "solver/formulation/vector_potential.h"

namespace remanence::internal {

class Axisymmetric final : public VectorPotential {
public:
  explicit Axisymmetric(double extent);

  Field basis(const Nodes &nodes, const Mapped &mapped, std::size_t i) const override;
  double sweep(const Point &point) const override;
  double sweep_in_cell(const Nodes &nodes, const Mapped &mapped) const override;
  bool has_rational_basis() const override { return true; }
  std::optional<double> midpoint_weight(const Point &a, const Point &b) const override;
  bool is_on_axis(const Point &point) const override { return point[0] <= axis_radius; }
  void check(const Mesh &mesh) const override;
  Field potential_per_tesla(const Point &point) const override;

private:
  double flux_per_potential() const override;
  double forward_sense() const override { return -1; }
  std::vector<double> values_at(const Space<2> &space, std::size_t cell, const Point &unit_point,
                                const Point &point) const override;

  double axis_radius; ///< what rounding leaves of a radius of zero
};

} // namespace remanence::internal
