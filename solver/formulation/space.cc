#include "solver/formulation/space.h"

#include "material/core/names.h"
#include "parallel/collective.h"
#include "solver/formulation/seams/traces.h"

#include <remanence/diagnostics.h>

#include <deal.II/dofs/dof_tools.h>

namespace remanence::internal {
namespace {

/// A number for each cell that does not depend on the ranks.
template <typename Origin>
double place_in_order(const Origin &origin) {
  auto place = static_cast<double>(origin.number);
  for (unsigned int i = 0; i < origin.corner.dimension; ++i)
    place += std::ldexp(origin.corner[i], -static_cast<int>(i * Adaptivity::deepest_level));
  return place;
}

/// On a cell with parallel sides, the maps at all points differ by no more than this share.
constexpr double rounding_of_maps = 1e-12;

/// Its columns are the fields of the reference cell's coordinates, taken as further shape
/// functions.
template <int dim>
dealii::Tensor<2, dim> map_of_gradients(const Formulation<dim> &formulation,
                                        const typename Element<dim>::Nodes &nodes,
                                        typename Element<dim>::Mapped &mapped) {
  const dealii::Tensor<2, dim> inverse = invert(mapped.jacobian);
  dealii::Tensor<2, dim> fields;
  for (int k = 0; k < dim; ++k) {
    mapped.gradients.push_back(inverse[k]);
    fields[k] = formulation.basis(nodes, mapped, mapped.gradients.size() - 1);
  }
  return transpose(fields);
}

} // namespace

template <int dim>
Space<dim>::Space(const Model &model, const Formulation<dim> &formulation,
                  const DistributedMesh<dim> &mesh, const EdgeFields &edge_fields,
                  const Element<dim> &element, dealii::DoFHandler<dim> &dof_handler)
    : model(model), formulation(formulation), communicator(mesh.communicator), mesh(mesh),
      edge_fields(edge_fields), element(element), dof_handler(dof_handler),
      dofs_per_cell(element.fe().n_dofs_per_cell()), points_per_cell(element.quadrature().size()) {
  dof_handler.distribute_dofs(element.fe());
  relevant_dofs = dealii::DoFTools::extract_locally_relevant_dofs(dof_handler);
  partitioner = nodal_partitioner = std::make_shared<dealii::Utilities::MPI::Partitioner>(
      dof_handler.locally_owned_dofs(), relevant_dofs, communicator);
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    cells.push_back(cell);
    const auto origin = mesh.origin_of(cell);
    const auto curved = mesh.bulges.find(origin.number);
    element.append_nodes(
        origin, curved == mesh.bulges.end() ? std::vector<Bulge>() : curved->second, all_nodes);
  }
  add_seam_dofs();
  add_current_dofs();

  std::vector<dealii::types::global_dof_index> indices(n_dofs_per_cell());
  for (const auto &cell : cells) {
    cell->get_dof_indices(indices);
    for (const auto global : indices)
      local_dofs.push_back(partitioner->global_to_local(global));
  }
  on_all_ranks(communicator, [&] {
    cache_geometry();
    periodicity = tie_periodic_sides(model, traces);
  });
}

template <int dim>
void Space<dim>::add_seam_dofs() {
  if constexpr (dim == 2)
    if (model.rotor || model.is_periodic())
      traces = gather_traces(*this);
  if (traces.empty())
    return;
  const auto for_each_dof = [this](const auto &visit) {
    for (auto &entry : traces)
      for (TraceEdge &edge : entry.second)
        std::for_each(edge.dofs.begin(), edge.dofs.end(), visit);
  };
  dealii::IndexSet relevant = relevant_dofs;
  for_each_dof([&](const unsigned int dof) { relevant.add_index(dof); });
  partitioner = std::make_shared<dealii::Utilities::MPI::Partitioner>(
      dof_handler.locally_owned_dofs(), relevant, communicator);
  for_each_dof([this](unsigned int &dof) { dof = partitioner->global_to_local(dof); });
}

template <int dim>
void Space<dim>::add_current_dofs() {
  const dealii::types::global_dof_index first = dof_handler.n_dofs(),
                                        end = first +
                                              std::count_if(model.coils.begin(), model.coils.end(),
                                                            std::mem_fn(&Coil::is_voltage_driven));
  if (formulation.gives_B() || end == first)
    return;
  dealii::IndexSet owned(end), relevant(end);
  for (const auto index : dof_handler.locally_owned_dofs())
    owned.add_index(index);
  for (const auto index : relevant_dofs)
    relevant.add_index(index);
  if (rank_of(communicator) + 1 == n_ranks_of(communicator))
    owned.add_range(first, end);
  relevant.add_range(first, end);
  partitioner =
      std::make_shared<dealii::Utilities::MPI::Partitioner>(owned, relevant, communicator);
  for (auto index = first; index < end; ++index)
    current_dofs.push_back(partitioner->global_to_local(index));
}

template <int dim>
std::vector<double> Space<dim>::currents_in(const DofVector &vector) const {
  std::vector<double> values;
  values.reserve(current_dofs.size());
  for (const unsigned int dof : current_dofs)
    values.push_back(dof < vector.locally_owned_size() ? vector.local_element(dof) : 0);
  if (!values.empty())
    reduce(communicator, MPI_SUM, values);
  return values;
}

template <int dim>
void Space<dim>::set_currents(const std::vector<double> &values, DofVector &vector) const {
  for (std::size_t j = 0; j < current_dofs.size(); ++j)
    if (current_dofs[j] < vector.locally_owned_size())
      vector.local_element(current_dofs[j]) = values.at(j);
}

template <int dim>
void Space<dim>::cache_geometry() {
  volumes.reserve(cells.size() * n_points_per_cell());
  maps.reserve(volumes.capacity());
  first_maps = {0};
  typename Element<dim>::Mapped mapped;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    for (unsigned int q = 0; q < n_points_per_cell(); ++q) {
      Element<dim>::map(nodes(cell), element.shapes(q), mapped);
      const double length = formulation.sweep_in_cell(nodes(cell), mapped);
      if (!(determinant(mapped.jacobian) > 0 && length > 0))
        throw InputError(mesh.name + ": a cell folds over at " + describe(cell, mapped.position) +
                         "; refine there");
      volumes.push_back(determinant(mapped.jacobian) * element.quadrature().weight(q) * length);
      maps.push_back(map_of_gradients(formulation, nodes(cell), mapped));
    }
    const auto first = maps.begin() + first_maps.back();
    if (std::all_of(first, maps.end(), [&](const auto &map) {
          return (map - *first).norm() <= rounding_of_maps * first->norm();
        }))
      maps.erase(first + 1, maps.end());
    first_maps.push_back(maps.size());
  }
}

template <int dim>
std::vector<typename Space<dim>::Field> Space<dim>::basis_at(const std::size_t cell,
                                                             const Point &unit_point) const {
  typename Element<dim>::Mapped mapped;
  Element<dim>::map(nodes(cell), element.shapes_at(unit_point), mapped);
  // Towards the axis the field is 0 / 0, so in cells that touch it, it is fitted instead.
  const bool is_fitted =
      std::any_of(nodes(cell).begin(), nodes(cell).end(),
                  [&](const Point &node) { return formulation.is_on_axis(node); });
  const std::vector<double> weights = element.fitting_weights(unit_point);
  std::vector<Field> fields(n_dofs_per_cell());
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (!is_fitted)
      fields[i] = formulation.basis(nodes(cell), mapped, i);
    for (std::size_t q = 0; is_fitted && q < weights.size(); ++q)
      fields[i] += weights[q] * basis(cell, q)[i];
    if (is_fitted && formulation.is_on_axis(mapped.position))
      fields[i][0] = 0;
  }
  return fields;
}

template <int dim>
void Space<dim>::map_hats(const std::size_t cell, const unsigned int q,
                          typename Element<dim>::Mapped &mapped,
                          typename Element<dim>::Mapped &hats) const {
  map_hats(cell, element.quadrature().point(q), element.shapes(q), mapped, hats);
}

template <int dim>
void Space<dim>::map_hats(const std::size_t cell, const Point &unit_point,
                          const typename Element<dim>::Shapes &shapes,
                          typename Element<dim>::Mapped &mapped,
                          typename Element<dim>::Mapped &hats) const {
  Element<dim>::map(nodes(cell), shapes, mapped);
  const auto origin = mesh.origin_of(cells[cell]);
  const dealii::Tensor<2, dim> inverse = origin.scale * invert(mapped.jacobian);
  static_cast<typename Element<dim>::Shapes &>(hats) =
      element.hats_at(origin.unit_point(unit_point));
  for (Field &gradient : hats.gradients)
    gradient = gradient * inverse;
}

template <int dim>
std::vector<typename Space<dim>::Location>
Space<dim>::locate(const std::vector<Position> &positions, const std::string &place) const {
  std::vector<Point> points(positions.size());
  std::transform(positions.begin(), positions.end(), points.begin(), to_point<dim>);
  const dealii::BoundingBox<dim> box(points);
  std::vector<double> lowest(points.size(), HUGE_VAL);
  std::vector<Location> found(points.size()), own;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const dealii::BoundingBox<dim> reach = this->reach(cell);
    bool overlaps = true;
    for (int i = 0; i < dim; ++i)
      overlaps = overlaps && reach.lower_bound(i) <= box.upper_bound(i) &&
                 reach.upper_bound(i) >= box.lower_bound(i);
    for (std::size_t p = 0; overlaps && p < points.size(); ++p)
      if (const auto unit_point =
              reach.point_inside(points[p]) ? element.locate(nodes(cell), points[p]) : std::nullopt)
        if (const double number = place_in_order(mesh.origin_of(cells[cell])); number < lowest[p]) {
          lowest[p] = number;
          found[p] = {p, cell, *unit_point};
        }
  }
  std::vector<double> winners = lowest;
  reduce(communicator, MPI_MIN, winners);
  for (std::size_t p = 0; p < points.size(); ++p)
    if (!std::isfinite(winners[p]))
      throw InputError(place + ": " + describe_position(positions[p], dim) +
                       " is outside the mesh; move it (bare numbers are metres, whatever mesh.unit "
                       "is; \"12 mm\" also works)");
    else if (lowest[p] == winners[p])
      own.push_back(found[p]);
  return own;
}

template <int dim>
bool Space<dim>::holds(const Point &point) const {
  bool is_found = false;
  for (std::size_t cell = 0; cell < cells.size() && !is_found; ++cell)
    is_found = reach(cell).point_inside(point) && element.locate(nodes(cell), point);
  return on_any_rank(communicator, is_found);
}

template <int dim>
dealii::BoundingBox<dim> Space<dim>::reach(const std::size_t cell) const {
  dealii::BoundingBox<dim> box(nodes(cell));
  // A curved edge passes its nodes.
  box.extend(box.get_boundary_points().first.distance(box.get_boundary_points().second) / 8);
  return box;
}

template <int dim>
std::string Space<dim>::describe(const std::size_t cell, const Point &point) const {
  return describe_position(to_position(point), dim) + " in " +
         quote(model.regions[cells[cell]->material_id()].name);
}

template class Space<2>;
template class Space<3>;

} // namespace remanence::internal
