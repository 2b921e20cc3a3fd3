#include "solver/formulation/coil_field.h"

#include "material/core/names.h"
#include "parallel/collective.h"
#include "solver/formulation/winding.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

namespace remanence::internal {
namespace {

/// A fixed phi leaves the tangential H equal to T, which must then vanish.
void check_boundaries(const Space<3> &space, const Coil &coil, const Winding &winding) {
  for (const auto &cell : space.cells)
    for (const auto &face : cell->face_iterators())
      if (const unsigned int label = face->manifold_id();
          label < space.model.boundaries.size() &&
          space.model.boundaries[label].kind != Boundary::Kind::flux_parallel)
        for (const unsigned int v : face->vertex_indices())
          if (std::abs(winding.integral(to_position(face->vertex(v)),
                                        to_position(face->vertex((v + 1) % face->n_vertices())))) >
              1e-8 * coil.turns)
            throw InputError(space.model.boundaries[label].place + ": it cuts the coil " +
                             quote(coil.name) +
                             " along its axis; a plane of symmetry there is flux-parallel");
}

/// Adds `form(hats, a, b)` for each edge, times the integral of T along it, at the cell's points.
template <typename Form>
void add_edge_forms(const Space<3> &space, const Winding &winding, const std::size_t cell,
                    const Form &form, dealii::Tensor<1, 3> *const sums) {
  Element<3>::Mapped mapped, hats;
  const auto origin = space.mesh.origin_of(space.cells[cell]).cell;
  for (unsigned int a = 0; a < origin->n_vertices(); ++a)
    for (unsigned int b = 0; b < a; ++b) {
      const double integral =
          is_edge(a, b, origin->n_vertices())
              ? winding.integral(to_position(origin->vertex(a)), to_position(origin->vertex(b)))
              : 0;
      for (unsigned int q = 0; integral != 0 && q < space.n_points_per_cell(); ++q) {
        space.map_hats(cell, q, mapped, hats);
        sums[q] += integral / (space.mesh.is_simplex ? 1 : hats.values[a] + hats.values[b]) *
                   form(hats, a, b);
      }
    }
}

PointField<3> field_at_points(const Space<3> &space, const Winding &winding) {
  PointField<3> field(space.cells.size() * space.n_points_per_cell());
  const auto form = [](const Element<3>::Shapes &hats, unsigned int a, unsigned int b) {
    return hats.values[a] * hats.gradients[b] - hats.values[b] * hats.gradients[a];
  };
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    add_edge_forms(space, winding, cell, form, &field[cell * space.n_points_per_cell()]);
  return field;
}

PointField<3> curl_in_cell(const Space<3> &space, const Winding &winding, const std::size_t cell) {
  PointField<3> density(space.n_points_per_cell());
  // On a hexahedron, the curl of the divisor takes one of the two terms away.
  const auto curl = [&](const Element<3>::Shapes &hats, unsigned int a, unsigned int b) {
    return (space.mesh.is_simplex ? 2.0 : 1.0) *
           cross_product_3d(hats.gradients[a], hats.gradients[b]);
  };
  add_edge_forms(space, winding, cell, curl, density.data());
  return density;
}

} // namespace

CoilSource<3> coil_field(const Space<3> &space, const Coil &coil) {
  const Winding winding(coil);
  on_all_ranks(space.communicator, [&] { check_boundaries(space, coil, winding); });
  CoilSource<3> source;
  source.winding = space.make_vector();
  const PointField<3> &field = source.field.emplace(field_at_points(space, winding));
  for (std::size_t cell = 0, point = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q, ++point)
      for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
        source.winding.local_element(space.dofs(cell)[i]) +=
            mu0 * space.volume(cell, q) * (field[point] * space.basis(cell, q)[i]);
  source.current_density = [&space, winding](const std::size_t cell) {
    return curl_in_cell(space, winding, cell);
  };
  return source;
}

} // namespace remanence::internal
