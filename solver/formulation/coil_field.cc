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

/// Of T, for one ampere, along an edge.
using EdgeIntegral = std::function<double(const Position &from, const Position &to)>;

/// T in one cell, as a sum over the edges of its origin.
class CellEdges {
public:
  CellEdges(const Space<3> &space, const EdgeIntegral &integral, const std::size_t cell)
      : space(space), cell(cell) {
    const auto origin = space.mesh.origin_of(space.cells[cell]).cell;
    for (unsigned int a = 0; a < origin->n_vertices(); ++a)
      for (unsigned int b = 0; b < a; ++b)
        if (is_edge(a, b, origin->n_vertices()))
          if (const double value =
                  integral(to_position(origin->vertex(a)), to_position(origin->vertex(b)));
              value != 0)
            edges.push_back({a, b, value});
  }

  dealii::Tensor<1, 3> field(const dealii::Point<3> &unit_point, const Element<3>::Shapes &shapes) {
    return sum(unit_point, shapes, [this](unsigned int a, unsigned int b) {
      return hats.values[a] * hats.gradients[b] - hats.values[b] * hats.gradients[a];
    });
  }

  /// On a hexahedron, the curl of the divisor takes one of the two terms away.
  dealii::Tensor<1, 3> curl(const dealii::Point<3> &unit_point, const Element<3>::Shapes &shapes) {
    return sum(unit_point, shapes, [this](unsigned int a, unsigned int b) {
      return (space.mesh.is_simplex ? 2.0 : 1.0) *
             cross_product_3d(hats.gradients[a], hats.gradients[b]);
    });
  }

private:
  struct Edge {
    unsigned int a, b;
    double integral;
  };

  template <typename Form>
  dealii::Tensor<1, 3> sum(const dealii::Point<3> &unit_point, const Element<3>::Shapes &shapes,
                           const Form &form) {
    dealii::Tensor<1, 3> result;
    if (!edges.empty())
      space.map_hats(cell, unit_point, shapes, mapped, hats);
    for (const auto &[a, b, integral] : edges)
      // Along a hexahedron's far faces the divisor vanishes, but so does the form.
      if (const double divisor = space.mesh.is_simplex ? 1 : hats.values[a] + hats.values[b];
          std::abs(divisor) > 1e-14)
        result += integral / divisor * form(a, b);
    return result;
  }

  const Space<3> &space;
  std::size_t cell;
  std::vector<Edge> edges;
  Element<3>::Mapped mapped, hats;
};

EdgeIntegral edge_integral_of(const Space<3> &space, const Coil &coil) {
  if (!coil.shape)
    return [&field = space.edge_fields.at(coil.name)](const Position &from, const Position &to) {
      return field.integral(from, to);
    };
  const Winding winding(coil);
  on_all_ranks(space.communicator, [&] { check_boundaries(space, coil, winding); });
  return [winding](const Position &from, const Position &to) { return winding.integral(from, to); };
}

} // namespace

CoilSource<3> coil_field(const Space<3> &space, const Coil &coil) {
  const EdgeIntegral integral = edge_integral_of(space, coil);
  const Element<3> &element = space.element;
  CoilSource<3> source;
  source.winding = space.make_vector();
  PointField<3> &field = source.field.emplace();
  field.reserve(space.cells.size() * space.n_points_per_cell());
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell) {
    CellEdges edges(space, integral, cell);
    for (unsigned int q = 0; q < space.n_points_per_cell(); ++q) {
      field.push_back(edges.field(element.quadrature().point(q), element.shapes(q)));
      for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
        source.winding.local_element(space.dofs(cell)[i]) +=
            mu0 * space.volume(cell, q) * (field.back() * space.basis(cell, q)[i]);
    }
  }
  source.field_at = [&space, &element, integral](std::size_t cell, const dealii::Point<3> &point) {
    return CellEdges(space, integral, cell).field(point, element.shapes_at(point));
  };
  source.current_density = [&space, &element, integral](const std::size_t cell) {
    CellEdges edges(space, integral, cell);
    PointField<3> density(space.n_points_per_cell());
    for (unsigned int q = 0; q < density.size(); ++q)
      density[q] = edges.curl(element.quadrature().point(q), element.shapes(q));
    return density;
  };
  return source;
}

} // namespace remanence::internal
