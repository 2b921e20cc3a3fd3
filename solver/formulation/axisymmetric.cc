#include "solver/formulation/axisymmetric.h"

#include "solver/formulation/space.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// The gradient of r^2 / 2, as the element interpolates it.
dealii::Tensor<1, 2> stretch_of(const Element<2>::Nodes &nodes, const Element<2>::Mapped &mapped) {
  dealii::Tensor<1, 2> gradient;
  const double first = nodes[0][0];
  for (std::size_t i = 1; i < nodes.size(); ++i)
    gradient += (nodes[i][0] - first) * (nodes[i][0] + first) / 2 * mapped.gradients[i];
  return gradient;
}

} // namespace

Axisymmetric::Axisymmetric(const double extent) : axis_radius(coordinate_rounding * extent) {}

Axisymmetric::Field Axisymmetric::basis(const Nodes &nodes, const Mapped &mapped,
                                        const std::size_t i) const {
  const Field stretch = stretch_of(nodes, mapped);
  const double axial = mapped.gradients[i][0] / stretch[0];
  return Point((axial * stretch[1] - mapped.gradients[i][1]) / mapped.position[0], axial);
}

double Axisymmetric::sweep(const Point &point) const {
  return 2 * pi * point[0];
}

double Axisymmetric::sweep_in_cell(const Nodes &nodes, const Mapped &mapped) const {
  return 2 * pi * stretch_of(nodes, mapped)[0];
}

std::optional<double> Axisymmetric::midpoint_weight(const Point &a, const Point &b) const {
  return a[0] + b[0] > 0 ? (3 * a[0] + b[0]) / (4 * (a[0] + b[0])) : 0.5;
}

void Axisymmetric::check(const Mesh &mesh) const {
  for (const Position &vertex : mesh.vertices)
    if (vertex[0] < -axis_radius)
      throw InputError(fmt::format("{}: a node lies at {}, but x is the radius; draw the half at "
                                   "x >= 0, with y along the axis",
                                   mesh.name, mesh.describe(vertex)));
}

Axisymmetric::Field Axisymmetric::potential_per_tesla(const Point &point) const {
  return Point(0, point[0] * point[0] / 2);
}

double Axisymmetric::flux_per_potential() const {
  return 2 * pi;
}

std::vector<double> Axisymmetric::values_at(const Space<2> &space, const std::size_t cell,
                                            const Point &unit_point, const Point &point) const {
  std::vector<double> values = space.element.shapes_at(unit_point).values;
  // The unit point was found in r, so the map in r^2 / 2 misses the point by this much.
  double miss = point[0] * point[0] / 2;
  for (std::size_t i = 0; i < values.size(); ++i)
    miss -= values[i] * std::pow(space.nodes(cell)[i][0], 2) / 2;
  const std::vector<Field> fields = space.basis_at(cell, unit_point);
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] += miss * fields[i][1];
  return values;
}

} // namespace remanence::internal
