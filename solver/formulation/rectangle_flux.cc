#include "solver/formulation/rectangle_flux.h"

#include "parallel/collective.h"
#include "solver/formulation/plane_cut.h"

#include <remanence/diagnostics.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// A lattice with the element's shape functions at its points.
struct CellLattice : Lattice {
  CellLattice(const Space<3> &space, const int n_divisions)
      : Lattice(space.mesh.is_simplex, n_divisions) {
    for (const Position &point : points)
      values.push_back(space.element.shapes_at(to_point<3>(point)).values);
  }

  std::vector<Position> mapped(const Element<3>::Nodes &nodes) const {
    std::vector<Position> result;
    result.reserve(values.size());
    for (const std::vector<double> &weights : values) {
      dealii::Tensor<1, 3> sum;
      for (std::size_t i = 0; i < weights.size(); ++i)
        sum += weights[i] * nodes[i];
      result.push_back(to_position(sum));
    }
    return result;
  }

  std::vector<std::vector<double>> values;
};

bool is_affine(const Space<3> &space, const std::size_t cell) {
  Element<3>::Mapped first, other;
  Element<3>::map(space.nodes(cell), space.element.shapes(0), first);
  for (unsigned int q = 1; q < space.n_points_per_cell(); ++q) {
    Element<3>::map(space.nodes(cell), space.element.shapes(q), other);
    if ((other.jacobian - first.jacobian).norm() > 1e-8 * first.jacobian.norm())
      return false;
  }
  return true;
}

/// Two cells share a face in the plane, unless the mesh ends there.
template <typename Cell>
double face_share(const Cell &cell, const Rectangle &rectangle) {
  for (const auto &face : cell->face_iterators()) {
    bool is_in_plane = face->at_boundary();
    for (const unsigned int v : face->vertex_indices())
      is_in_plane = is_in_plane && rectangle.height_of(to_position(face->vertex(v))) == 0;
    if (is_in_plane)
      return 1;
  }
  return 0.5;
}

} // namespace

FluxWeights<3> rectangle_flux(const Space<3> &space, const Span &section) {
  FluxWeights<3> flux;
  const Rectangle rectangle(section, coordinate_rounding * space.mesh.extent);
  // Eight divisions leave a round limb of twelve edges 0.07 % short of its area.
  const CellLattice straight(space, 1), curved(space, 8);
  double covered = 0;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell) {
    const auto [low, high] = space.reach(cell).get_boundary_points();
    if (!rectangle.meets(to_position(low), to_position(high)))
      continue;
    const CellLattice &lattice = is_affine(space, cell) ? straight : curved;
    const Cut cut = rectangle.cut(lattice, lattice.mapped(space.nodes(cell)),
                                  face_share(space.cells[cell], rectangle));
    if (cut.area == 0)
      continue;
    covered += cut.area;
    const std::vector<double> weights =
        space.element.fitting_weights(to_point<3>(((1 / cut.area) * cut.moment).entries));
    for (std::size_t q = 0; q < weights.size(); ++q)
      flux.on_field.emplace_back(FluxWeights<3>::OnField{cell, q, {}}).area[rectangle.normal] =
          cut.area * weights[q];
  }

  const double outside = 1 - reduce(space.communicator, MPI_SUM, covered) / rectangle.area();
  if (outside > 0.1)
    throw InputError(fmt::format("{}: {:.0f} % of it is outside the mesh; move its corners (bare "
                                 "numbers are metres, whatever mesh.unit is; \"12 mm\" also works)",
                                 section.place, 100 * outside));
  if (outside > 1e-3)
    warn(fmt::format("{}: {:.1f} % of it is outside the mesh, where no flux is counted; move its "
                     "corners",
                     section.place, 100 * outside));
  return flux;
}

} // namespace remanence::internal
