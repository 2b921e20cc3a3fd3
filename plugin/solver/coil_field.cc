#include "plugin/solver/coil_field.h"

#include "material/core/names.h"
#include "plugin/collective.h"

#include <remanence/diagnostics.h>

namespace remanence::internal {
namespace {

using Point = dealii::Point<3>;
using Field = dealii::Tensor<1, 3>;

class Winding {
public:
  explicit Winding(const Coil &coil)
      : shape(*coil.shape), turns(coil.turns), axis(to_point<3>(shape.axis)),
        first(to_point<3>(shape.x_axis)), second(cross_product_3d(axis, first)) {}

  double integral(const Point &from, const Point &to) const {
    const Field start = from - to_point<3>(shape.centre), edge = to - from;
    const double rise = edge * axis;
    if (std::abs(rise) < 1e-14 * shape.height)
      return 0;
    const auto crossing = [&](double side) {
      return std::clamp((side * shape.height / 2 - start * axis) / rise, 0.0, 1.0);
    };
    const double low = crossing(-1), high = crossing(1);
    constexpr int n_samples = 16;
    double sum = 0;
    for (int i = 0; low != high && i < n_samples; ++i)
      sum += enclosed(start + (low + (high - low) * (i + 0.5) / n_samples) * edge);
    return turns / shape.height * rise * std::abs(high - low) * sum / n_samples;
  }

private:
  /// The share of the turns that go round a point.
  double enclosed(const Field &offset) const {
    const double radius =
        std::hypot(std::max(0.0, std::abs(offset * first) - shape.straight[0] / 2),
                   std::max(0.0, std::abs(offset * second) - shape.straight[1] / 2));
    return std::clamp((shape.outer_radius - radius) / (shape.outer_radius - shape.inner_radius),
                      0.0, 1.0);
  }

  CoilShape shape;
  double turns;
  Field axis, first, second;
};

/// A fixed phi leaves the tangential H equal to T, which must then vanish.
void check_boundaries(const Space<3> &space, const Coil &coil, const Winding &winding) {
  for (const auto &cell : space.cells)
    for (const auto &face : cell->face_iterators())
      if (const unsigned int label = face->manifold_id();
          label < space.model.boundaries.size() &&
          space.model.boundaries[label].kind != Boundary::Kind::flux_parallel)
        for (const unsigned int v : face->vertex_indices())
          if (std::abs(winding.integral(
                  face->vertex(v), face->vertex((v + 1) % face->n_vertices()))) > 1e-8 * coil.turns)
            throw InputError(space.model.boundaries[label].place + ": it cuts the coil " +
                             quote(coil.name) +
                             " along its axis; a plane of symmetry there is flux-parallel");
}

} // namespace

std::vector<Field> coil_field(const Space<3> &space, const Coil &coil) {
  const Winding winding(coil);
  on_all_ranks(space.communicator, [&] { check_boundaries(space, coil, winding); });
  std::vector<Field> field(space.cells.size() * space.n_points_per_cell());
  Element<3>::Mapped mapped, hats;
  double largest = 0;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell) {
    const auto origin = space.mesh.origin_of(space.cells[cell]).cell;
    for (unsigned int a = 0; a < origin->n_vertices(); ++a)
      for (unsigned int b = 0; b < a; ++b) {
        const double integral = is_edge(a, b, origin->n_vertices())
                                    ? winding.integral(origin->vertex(a), origin->vertex(b))
                                    : 0;
        largest = std::max(largest, std::abs(integral));
        for (unsigned int q = 0; integral != 0 && q < space.n_points_per_cell(); ++q) {
          space.map_hats(cell, q, mapped, hats);
          const Field form =
              hats.values[a] * hats.gradients[b] - hats.values[b] * hats.gradients[a];
          field[cell * space.n_points_per_cell() + q] +=
              integral / (space.mesh.is_simplex ? 1 : hats.values[a] + hats.values[b]) * form;
        }
      }
  }
  if (reduce(space.communicator, MPI_MAX, largest) == 0)
    throw InputError(
        space.model.place + ": the coil " + quote(coil.name) +
        " lies outside the mesh; move it (bare numbers are metres, whatever mesh.unit is)");
  return field;
}

} // namespace remanence::internal
