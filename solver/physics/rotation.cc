#include "solver/physics/rotation.h"

#include "parallel/collective.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <set>

namespace remanence::internal {
namespace {

/// Beyond this, in rad, rounding moves the rotor by more than 1e-9.
constexpr double largest_angle = 1e7;

const Trace &trace_of(const Space<2> &space, const bool is_rotor) {
  return space.traces.at(space.model.gap_label(is_rotor));
}

/// The side that follows must be air, since coils and conductors keep loads that ties have shared
/// out. If both are, the finer one can follow more closely.
bool should_rotor_follow(const Space<2> &space) {
  const Rotor &rotor = *space.model.rotor;
  if (rotor.has_air_on_own_side != rotor.has_air_on_other_side)
    return rotor.has_air_on_own_side;
  return trace_of(space, true).size() > trace_of(space, false).size();
}

} // namespace

Rotation::Rotation(const Space<2> &space, Constraints &constraints, const Materials<2> &materials,
                   RotorState &state)
    : space(space), constraints(constraints), materials(materials), state(state),
      does_rotor_follow(should_rotor_follow(space)),
      circle(trace_of(space, does_rotor_follow), trace_of(space, !does_rotor_follow),
             space.periodicity),
      still(space.partitioner) {
  state.angle = space.model.rotor->first_angle;
  for (const auto &[dof, sum] : space.periodicity.ties)
    still.tie(dof, sum);
  still.close();
}

void Rotation::constrain(Constraints &open_constraints) {
  for (const auto &[dof, sum] : circle.ties_at(shift()))
    open_constraints.tie(dof, sum);
}

void Rotation::set_up() {
  on_all_ranks(space.communicator, [&] { find_sliding_cells(); });
  find_turning_boundaries();
}

void Rotation::find_sliding_cells() {
  const Ties sliding = circle.ties_at(shift());
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell) {
    const std::vector<unsigned int> dofs = still.masters(space.dofs(cell), space.n_dofs_per_cell());
    if (std::none_of(dofs.begin(), dofs.end(), [&](auto dof) { return sliding.count(dof) != 0; }))
      continue;
    sliding_cells.push_back(cell);
    if (!space.model.is_plain_air(space.cells[cell]->material_id()))
      throw InputError(space.model.rotor->place +
                       ": where the periodic sides cross the gap, their "
                       "nodes differ and the air is too coarse to keep them apart from " +
                       space.describe(cell, space.nodes(cell)[0]) +
                       "; give both sides a node there, or refine the air");
  }
}

void Rotation::find_turning_boundaries() {
  does_boundary_turn.resize(space.model.boundaries.size());
  for (const auto &cell : space.cells)
    for (const auto &face : cell->face_iterators())
      if (face->manifold_id() < does_boundary_turn.size() && space.model.turns(cell->material_id()))
        does_boundary_turn[face->manifold_id()] = 1;
  if (!does_boundary_turn.empty())
    reduce(space.communicator, MPI_MAX, does_boundary_turn);
}

void Rotation::check(const Loads &loads, const double time) const {
  if (std::abs(loads.angle) > largest_angle)
    throw InputError(fmt::format("{}: at t = {:g} s the angle is {:g} rad, beyond the limit of "
                                 "{:g}; check its unit",
                                 space.model.rotor->place, time, loads.angle, largest_angle));
  for (std::size_t b = 0; b < does_boundary_turn.size(); ++b)
    if (does_boundary_turn[b] != 0 && loads.applied_B[b] != Position{})
      throw InputError(space.model.boundaries[b].place +
                       ": it borders the rotor, so its applied field would turn too; let the "
                       "outer regions stand still, and turn the inner ones the other way");
}

void Rotation::turn_to(const double angle) {
  if (angle == std::exchange(state.angle, angle))
    return;
  Ties ties = circle.ties_at(shift());
  ties.insert(space.periodicity.ties.begin(), space.periodicity.ties.end());
  constraints.retie(std::move(ties));
}

void Rotation::begin_step(const TimeStep &step, DofVector & /*guess*/) {
  turn_to(step.loads.angle);
}

bool Rotation::commit(const TimeStep & /*step*/, const DofVector & /*x*/) {
  DofVector reactions = space.make_vector();
  for (const std::size_t cell : sliding_cells)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
      for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
        reactions.local_element(space.dofs(cell)[i]) +=
            space.volume(cell, q) * (space.basis(cell, q)[i] * materials.H(cell, q));
  still.compress(reactions);
  reactions.update_ghost_values();
  const double sense = does_rotor_follow ? -1 : 1;
  state.torque = sense * circle.torque_on_leader(
                             shift(), [&](auto dof) { return reactions.local_element(dof); },
                             [&](auto dof) { return materials.potential.local_element(dof); });

  const double sector = 2 * pi / space.periodicity.n_sectors;
  const long long n_passed = std::llround((state.angle + sense * circle.offset()) / sector);
  state.facing_angle = state.angle - static_cast<double>(n_passed) * sector;
  state.facing_sign = n_passed % 2 == 0 ? 1 : space.periodicity.sign;
  return true;
}

void Rotation::save(CheckpointNotes &notes) const {
  notes.numbers["rotor"] = {state.angle, state.torque, state.facing_angle, state.facing_sign};
}

void Rotation::restore(const CheckpointNotes &notes) {
  const std::vector<double> &numbers = notes.numbers.at("rotor");
  turn_to(numbers.at(0));
  state = {numbers.at(0), numbers.at(1), numbers.at(2), numbers.at(3)};
}

} // namespace remanence::internal
