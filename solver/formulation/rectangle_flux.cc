#include "plugin/solver/sections.h"

#include "parallel/collective.h"
#include "solver/formulation/plane_cut.h"

#include <remanence/constants.h>
#include <remanence/diagnostics.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// A lattice with the element's shape functions at its points.
template <int dim>
struct CellLattice : Lattice {
  CellLattice(const Space<dim> &space, const int n_divisions)
      : Lattice(space.mesh.is_simplex, n_divisions) {
    for (const Position &point : points)
      values.push_back(space.element.shapes_at(to_point<dim>(point)).values);
  }

  std::vector<Position> mapped(const typename Element<dim>::Nodes &nodes) const {
    std::vector<Position> result;
    result.reserve(values.size());
    for (const std::vector<double> &weights : values) {
      dealii::Tensor<1, dim> sum;
      for (std::size_t i = 0; i < weights.size(); ++i)
        sum += weights[i] * nodes[i];
      result.push_back(to_position(sum));
    }
    return result;
  }

  std::vector<std::vector<double>> values;
};

template <int dim>
bool is_affine(const Space<dim> &space, const std::size_t cell) {
  typename Element<dim>::Mapped first, other;
  Element<dim>::map(space.nodes(cell), space.element.shapes(0), first);
  for (unsigned int q = 1; q < space.n_points_per_cell(); ++q) {
    Element<dim>::map(space.nodes(cell), space.element.shapes(q), other);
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

template <int dim>
SectionFlux<dim>::SectionFlux(const Space<dim> &space, const Span &section) : space(space) {
  if (dim == 3) {
    add_pieces(section);
  } else {
    add_end(section.from, section.to, -1, section.place);
    add_end(section.to, section.from, 1, section.place);
  }
}

template <int dim>
void SectionFlux<dim>::add_end(const Position &end, const Position &other_end, const double sign,
                               const std::string &place) {
  // An end on a curved boundary lies just outside the cells that approximate it.
  constexpr double most_outside = 1.0 / 800;
  Position inside = end;
  for (double share = most_outside / 1024; share <= most_outside && !space.holds(inside);
       share *= 2)
    for (int i = 0; i < dim; ++i)
      inside[i] = end[i] + share * (other_end[i] - end[i]);

  const bool has_axis = space.model.geometry == Geometry::axisymmetric;
  for (const auto &[unused, cell, unit_point] :
       space.locate({space.holds(inside) ? inside : end}, place)) {
    const std::vector<double> values = space.element.shapes_at(unit_point).values;
    const auto basis = space.basis_at(cell, unit_point);
    // Round an axis the cell is mapped in r^2 / 2, and this is how far that misses the point.
    double miss = has_axis ? inside[0] * inside[0] / 2 : 0;
    for (std::size_t i = 0; has_axis && i < values.size(); ++i)
      miss -= values[i] * std::pow(space.nodes(cell)[i][0], 2) / 2;
    for (std::size_t i = 0; i < values.size(); ++i)
      potential_terms.push_back(
          {space.dofs(cell)[i],
           sign * (has_axis ? 2 * pi : -space.model.depth) * (values[i] + miss * basis[i][1])});
  }
}

template <int dim>
void SectionFlux<dim>::add_pieces(const Span &section) {
  const Rectangle rectangle(section, 1e-10 * space.mesh.extent);
  // Eight divisions leave a round limb of twelve edges 0.07 % short of its area.
  const CellLattice<dim> straight(space, 1), curved(space, 8);
  double covered = 0;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell) {
    const auto [low, high] = space.reach(cell).get_boundary_points();
    if (!rectangle.meets(to_position(low), to_position(high)))
      continue;
    const CellLattice<dim> &lattice = is_affine(space, cell) ? straight : curved;
    const Cut cut = rectangle.cut(lattice, lattice.mapped(space.nodes(cell)),
                                  face_share(space.cells[cell], rectangle));
    if (cut.area == 0)
      continue;
    covered += cut.area;
    const std::vector<double> weights =
        space.element.fitting_weights(to_point<dim>(((1 / cut.area) * cut.moment).entries));
    for (std::size_t q = 0; q < weights.size(); ++q)
      field_terms.emplace_back(FieldTerm{cell, q, {}}).area[rectangle.normal] =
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
}

template <int dim>
double SectionFlux<dim>::operator()(const FieldEquations<dim> &equations) const {
  double flux = 0;
  for (const auto &[dof, weight] : potential_terms)
    flux += weight * equations.potential.local_element(dof);
  for (const auto &[cell, q, area] : field_terms)
    flux += equations.B(cell, q) * area;
  return reduce(space.communicator, MPI_SUM, flux);
}

template class SectionFlux<2>;
template class SectionFlux<3>;

} // namespace remanence::internal
