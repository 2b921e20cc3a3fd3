#include "solver/physics/coils.h"

#include "material/core/names.h"
#include "parallel/collective.h"
#include "solver/formulation/coil_field.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {

template <int dim>
Sources<dim>::Sources(const Space<dim> &space) : space(space) {
  for (const Coil &coil : space.model.coils) {
    DofVector &winding = windings.emplace_back(space.partitioner);
    turns_per_area.emplace_back(space.model.regions.size());
    add_side(coil.forward, coil.turns, winding);
    add_side(coil.backward, -coil.turns, winding);
    if constexpr (dim == 3)
      add_field(coil_fields.emplace_back(coil_field(space, coil)), winding);
    space.hanging_nodes.compress(winding);
  }
  fix_boundaries();
}

template <int dim>
void Sources<dim>::add_side(const std::vector<unsigned int> &regions, const double turns,
                            DofVector &winding) {
  const auto for_each_point = [&](const auto &visit) {
    for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
      if (std::count(regions.begin(), regions.end(), space.cells[cell]->material_id()) != 0)
        for (unsigned int q = 0; q < space.n_points_per_cell(); ++q)
          visit(cell, q);
  };
  typename Element<dim>::Mapped mapped;
  const auto area_of = [&](std::size_t cell, unsigned int q) {
    Element<dim>::map(space.nodes(cell), space.element.shapes(q), mapped);
    return determinant(mapped.jacobian) * space.element.quadrature().weight(q);
  };
  double area = 0;
  for_each_point([&](std::size_t cell, unsigned int q) { area += area_of(cell, q); });
  area = reduce(space.communicator, MPI_SUM, area);
  for (const unsigned int region : regions)
    turns_per_area.back()[region] = turns / area;
  const double flux_per_potential =
      space.model.geometry == Geometry::axisymmetric ? 2 * pi : space.model.depth;
  for_each_point([&](std::size_t cell, unsigned int q) {
    const double share = turns * flux_per_potential * area_of(cell, q) / area;
    for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
      winding.local_element(space.dofs(cell)[i]) += share * space.element.shapes(q).values[i];
  });
}

template <int dim>
PointField<3> Sources<dim>::current_density(const std::size_t coil, const std::size_t cell) const {
  if constexpr (dim == 3)
    return coil_current_density(space, space.model.coils[coil], cell);
  const double density = turns_per_area[coil][space.cells[cell]->material_id()];
  return {space.n_points_per_cell(),
          dealii::Point<3>(0, 0, space.model.geometry == Geometry::planar ? density : -density)};
}

template <int dim>
void Sources<dim>::add_field(const PointField<dim> &field, DofVector &winding) const {
  for (std::size_t cell = 0, point = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q, ++point)
      for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
        winding.local_element(space.dofs(cell)[i]) +=
            mu0 * space.volume(cell, q) * (field[point] * space.basis(cell, q)[i]);
}

template <int dim>
dealii::Tensor<1, dim> Sources<dim>::potential_per_tesla(const dealii::Point<dim> &x) const {
  if constexpr (dim == 3)
    return x / -mu0;
  else
    return space.model.geometry == Geometry::planar ? dealii::Point<2>(x[1], -x[0])
                                                    : dealii::Point<2>(0, x[0] * x[0] / 2);
}

template <int dim>
void Sources<dim>::fix_boundaries() {
  const Model &model = space.model;
  const bool has_axis = model.geometry == Geometry::axisymmetric;
  is_fixed.assign(space.relevant_dofs.n_elements(), false);

  // Ghost cells count too: a boundary face of theirs may touch one of this rank's nodes.
  std::multimap<unsigned int, unsigned int> conditions;
  std::vector<dealii::types::global_dof_index> indices(space.element.fe().n_dofs_per_face());
  for (const auto &cell : space.dof_handler.active_cell_iterators())
    for (const auto &face : cell->face_iterators()) {
      const unsigned int label = face->manifold_id();
      if (cell->is_artificial() || label >= model.boundaries.size() ||
          model.boundaries[label].kind ==
              (dim == 2 ? Boundary::Kind::flux_normal : Boundary::Kind::flux_parallel))
        continue;
      face->get_dof_indices(indices);
      for (const auto index : indices)
        conditions.emplace(space.partitioner->global_to_local(index), label);
    }

  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i) {
      const unsigned int dof = space.dofs(cell)[i];
      const dealii::Point<dim> &x = space.nodes(cell)[i];
      if (is_fixed[dof])
        continue;
      const auto [first, last] = conditions.equal_range(dof);
      is_fixed[dof] = first != last || (has_axis && x[0] <= 1e-10 * space.mesh.extent);
      const auto field = std::find_if(first, last, [&](const auto &entry) {
        return model.boundaries[entry.second].kind == Boundary::Kind::applied_field;
      });
      if (field == last)
        continue;
      applied.push_back({dof, field->second, potential_per_tesla(x)});
      for (auto other = first; other != last; ++other)
        if (other->second != field->second)
          junctions.push_back({applied.back(), other->second, to_position(x)});
    }

  is_floating =
      !on_any_rank(space.communicator, std::count(is_fixed.begin(), is_fixed.end(), true) > 0);
  // The same node on any number of ranks and any refinement, so that the gauge stays.
  for (std::size_t cell = 0; is_floating && cell < space.cells.size(); ++cell)
    if (const auto origin = space.mesh.origin_of(space.cells[cell]);
        origin.number == 0 && origin.corner.norm() == 0)
      is_fixed[space.dofs(cell)[0]] = true;
  share_fixed_nodes();
}

template <int dim>
void Sources<dim>::share_fixed_nodes() {
  DofVector marks = space.make_vector();
  for (unsigned int dof = 0; dof < is_fixed.size(); ++dof)
    marks.local_element(dof) = is_fixed[dof] || space.hanging_nodes.hangs(dof) ? 1 : 0;
  marks.compress(dealii::VectorOperation::add);
  marks.update_ghost_values();
  for (unsigned int dof = 0; dof < is_fixed.size(); ++dof)
    is_fixed[dof] = marks.local_element(dof) > 0;
}

template <int dim>
void Sources<dim>::check(const Loads &loads, const double time) const {
  const Model &model = space.model;
  for (const auto &[node, other, position] : junctions) {
    const dealii::Point<dim> B = to_point<dim>(loads.applied_B[node.boundary]);
    const dealii::Point<dim> other_B = to_point<dim>(loads.applied_B[other]);
    if (std::abs((B - other_B) * node.potential_per_tesla) >
        1e-7 * space.mesh.extent *
            (dim == 3                             ? 1 / mu0
             : model.geometry == Geometry::planar ? 1
                                                  : space.mesh.extent) *
            (B.norm() + other_B.norm()))
      throw InputError(fmt::format(
          "{}: at t = {:g} s the applied field disagrees with the boundary that it meets at {}; "
          "apply it there too, or make that one a plane of symmetry through the origin",
          model.boundaries[node.boundary].place, time, describe_position(position, dim)));
  }
  if (is_floating)
    check_net_current(loads, time);
}

template <int dim>
void Sources<dim>::check_net_current(const Loads &loads, const double time) const {
  const Model &model = space.model;
  std::vector<const Coil *> one_sided;
  double net = 0, gross = 0;
  for (std::size_t c = 0; c < model.coils.size(); ++c)
    if (const double turns = model.net_turns(c); turns != 0) {
      one_sided.push_back(&model.coils[c]);
      net += turns * loads.drives[c];
      gross += std::abs(turns * loads.drives[c]);
    }
  // A voltage-driven circuit carries whatever current cancels the others.
  if (std::none_of(one_sided.begin(), one_sided.end(), std::mem_fn(&Coil::is_voltage_driven))) {
    if (std::abs(net) > 1e-9 * gross)
      throw InputError(
          fmt::format("{}: at t = {:g} s a net current of {:g} A is enclosed by "
                      "flux-normal boundaries, against Ampere's law; make one flux-parallel",
                      model.place, time, net));
  } else if (one_sided.size() == 1) {
    throw InputError(
        fmt::format("{}: flux-normal boundaries allow no net current, by Ampere's law, "
                    "so the coil {} could carry none; make one flux-parallel",
                    model.place, quote(one_sided[0]->name)));
  }
}

template <int dim>
void Sources<dim>::impose_boundary_values(const Loads &loads, DofVector &x) const {
  for (const Applied &node : applied)
    if (node.dof < x.locally_owned_size())
      x.local_element(node.dof) =
          to_point<dim>(loads.applied_B[node.boundary]) * node.potential_per_tesla;
}

template class Sources<2>;
template class Sources<3>;

} // namespace remanence::internal
