#include "solver/physics/boundaries.h"

#include "material/core/names.h"
#include "parallel/collective.h"

#include <fmt/format.h>

#include <set>

namespace remanence::internal {

template <int dim>
std::multimap<unsigned int, unsigned int> Boundaries<dim>::conditions_by_dof() const {
  const std::vector<Boundary> &boundaries = space.model.boundaries;
  std::multimap<unsigned int, unsigned int> conditions;
  std::vector<dealii::types::global_dof_index> indices(space.element.fe().n_dofs_per_face());
  // Ghost cells count too: a boundary face of theirs may touch one of this rank's nodes.
  for (const auto &cell : space.dof_handler.active_cell_iterators())
    for (const auto &face : cell->face_iterators()) {
      const unsigned int label = face->manifold_id();
      if (cell->is_artificial() || label >= boundaries.size() ||
          boundaries[label].kind == Boundary::Kind::open || boundaries[label].partner ||
          boundaries[label].kind == space.formulation.natural_condition())
        continue;
      face->get_dof_indices(indices);
      for (const auto index : indices)
        conditions.emplace(space.partitioner->global_to_local(index), label);
    }
  return conditions;
}

template <int dim>
void Boundaries<dim>::constrain(Constraints &open_constraints) {
  const std::multimap<unsigned int, unsigned int> conditions = conditions_by_dof();
  std::set<unsigned int> fixed;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i) {
      const unsigned int dof = space.dofs(cell)[i];
      const dealii::Point<dim> &x = space.nodes(cell)[i];
      const auto [first, last] = conditions.equal_range(dof);
      if ((first == last && !space.formulation.is_on_axis(x)) || !fixed.insert(dof).second)
        continue;
      const auto field = std::find_if(first, last, [&](const auto &entry) {
        return space.model.boundaries[entry.second].kind == Boundary::Kind::applied_field;
      });
      if (field == last)
        continue;
      applied.push_back({dof, field->second, space.formulation.potential_per_tesla(x)});
      for (auto other = first; other != last; ++other)
        if (other->second != field->second)
          junctions.push_back({applied.back(), other->second, to_position(x)});
    }

  gauge.is_floating = !space.model.is_open() &&
                      !space.model.has_boundary(Boundary::Kind::antiperiodic) &&
                      !on_any_rank(space.communicator, !fixed.empty());
  if (const auto dof = gauge.is_floating ? gauge_dof() : std::nullopt)
    fixed.insert(*dof);
  for (const unsigned int dof : fixed)
    open_constraints.fix(dof);
}

template <int dim>
std::optional<unsigned int> Boundaries<dim>::gauge_dof() const {
  double lowest = HUGE_VAL;
  unsigned int dof = 0;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    if (const auto origin = space.mesh.origin_of(space.cells[cell]);
        static_cast<double>(origin.number) < lowest && origin.corner.norm() == 0 &&
        !constraints.is_tied(space.dofs(cell)[0])) {
      lowest = static_cast<double>(origin.number);
      dof = space.dofs(cell)[0];
    }
  return lowest == reduce(space.communicator, MPI_MIN, lowest) ? std::optional(dof) : std::nullopt;
}

template <int dim>
void Boundaries<dim>::check(const Loads &loads, const double time) const {
  const Model &model = space.model;
  // A node meant to lie in a plane of symmetry may be this far off it, in potential per tesla.
  const double slack =
      1e-7 * space.formulation.potential_per_tesla(to_point<dim>({space.mesh.extent, 0, 0})).norm();
  for (const auto &[node, other, position] : junctions) {
    const dealii::Point<dim> B = to_point<dim>(loads.applied_B[node.boundary]);
    const dealii::Point<dim> other_B = to_point<dim>(loads.applied_B[other]);
    if (std::abs((B - other_B) * node.potential_per_tesla) > slack * (B.norm() + other_B.norm()))
      throw InputError(fmt::format(
          "{}: at t = {:g} s the applied field disagrees with the boundary that it meets at {}; "
          "apply it there too, or make that one a plane of symmetry through the origin",
          model.boundaries[node.boundary].place, time, describe_position(position, dim)));
  }
  if (gauge.is_floating)
    check_net_current(loads, time);
}

template <int dim>
void Boundaries<dim>::check_net_current(const Loads &loads, const double time) const {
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
void Boundaries<dim>::begin_step(const TimeStep &step, DofVector &guess) {
  applied_B = step.loads.applied_B;
  for (const Applied &node : applied)
    if (node.dof < guess.locally_owned_size())
      guess.local_element(node.dof) =
          to_point<dim>(step.loads.applied_B[node.boundary]) * node.potential_per_tesla;
}

template <int dim>
bool Boundaries<dim>::add_residual(const DofVector & /*x*/, DofVector &r) {
  moments.assign(space.model.boundaries.size(), {});
  for (const Applied &node : applied)
    if (node.dof < r.locally_owned_size())
      moments[node.boundary] += r.local_element(node.dof) * node.potential_per_tesla;
  reaction = gauge.is_unknown
                 ? 0
                 : std::sqrt(reduce(space.communicator, MPI_SUM, constraints.clear_rows(r)));
  return true;
}

template <int dim>
void Boundaries<dim>::add_surroundings(const DofVector & /*x*/, Surroundings &all) const {
  for (std::size_t b = 0; b < moments.size(); ++b)
    for (int i = 0; i < dim && space.model.boundaries[b].kind == Boundary::Kind::applied_field;
         ++i) {
      const double moment = reduce(space.communicator, MPI_SUM, moments[b][i]);
      all.ports.push_back(space.formulation.gives_B() ? Port{moment, applied_B[b][i]}
                                                      : Port{applied_B[b][i], moment});
    }
}

template class Boundaries<2>;
template class Boundaries<3>;

} // namespace remanence::internal
