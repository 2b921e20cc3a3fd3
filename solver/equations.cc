#include "solver/equations.h"

#include "parallel/collective.h"
#include "solver/formulation/hanging_nodes.h"
#include "solver/physics/boundaries.h"
#include "solver/physics/field_circuits.h"
#include "solver/physics/open_boundary.h"
#include "solver/physics/rotation.h"

namespace remanence::internal {
namespace {

/// For what terms find before a step, which only steers the iteration.
constexpr double steering_tolerance = 1e-6;
constexpr double inductance_tolerance = 1e-8;

/// Of the solution. A chord between two answers of a law to one field is endlessly steep, and the
/// update that it leaves would pass for convergence. So only tangents may give one this small.
constexpr double vanishing_update = 1e-12;

/// A material with no remanence keeps only rounding error of being magnetised, and no residual
/// can fall far below that. So this field, in T or A/m, is the least that counts as a magnet's.
constexpr double faintest_magnet = 1e-9;

/// About the size of the residual that a conjugate field of 1 gives.
template <int dim>
double load_of_unit_field(const Space<dim> &space) {
  double sum = 0;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
      sum += (space.volume(cell, q) * space.basis(cell, q)[0]).norm_square();
  return std::sqrt(reduce(space.communicator, MPI_SUM, sum));
}

void require_finite_inductances(const Model &model) {
  for (const std::size_t leader : model.leaders())
    if (model.net_turns(leader) != 0)
      throw InputError(model.coils[leader].place +
                       ": inside flux-normal boundaries, a coil with no return has an endless "
                       "inductance; make one flux-parallel, or remove output.inductances");
}

} // namespace

template <int dim>
Equations<dim>::Equations(const Space<dim> &space, History<dim> &history, PhaseTimes &times)
    : space(space), constraints(space.partitioner), materials(space, constraints, history, times),
      coils(space, constraints, materials),
      conductors(space, constraints, gauge, coils.currents, has_jump), times(times),
      chords(space, constraints, materials), terms{&materials, &coils, &conductors} {
  const auto add = [this](std::unique_ptr<Term> term) {
    terms.push_back(other_terms.emplace_back(std::move(term)).get());
  };
  const auto winding_of = [this](std::size_t coil) -> const DofVector & {
    return coils.sources[coil].winding;
  };
  const auto resistance_of = [this](std::size_t coil) { return coils.sources[coil].resistance; };
  // Circuits need the rest of the residual, and boundaries all of it, so a new term goes first.
  if constexpr (dim == 2)
    if (space.model.rotor)
      add(std::make_unique<Rotation>(space, constraints, materials, rotor));
  if (space.model.is_open())
    add(std::make_unique<OpenBoundary<dim>>(space, constraints));
  if (space.current_dofs.empty())
    add(std::make_unique<Circuits>(space.model, constraints, gauge, winding_of, resistance_of,
                                   coils.currents, has_jump));
  add(std::make_unique<Boundaries<dim>>(space, constraints, gauge));
  if (!space.current_dofs.empty())
    add(std::make_unique<FieldCircuits<dim>>(space, constraints, gauge, winding_of, resistance_of,
                                             has_jump, materials, coils));
  for (const Term *const term : terms)
    if (const auto *const found = dynamic_cast<const Circuits *>(term))
      circuits = found;

  tie_hanging_nodes(space, constraints);
  for (const auto &[dof, sum] : space.periodicity.ties)
    constraints.tie(dof, sum);
  for (Term *const term : terms)
    term->constrain(constraints);
  constraints.close();
  if (space.model.wants_inductances && gauge.is_floating)
    require_finite_inductances(space.model);
  for (Term *const term : terms)
    term->set_up();
  make_system();
}

template <int dim>
void Equations<dim>::follow_constraints() {
  const Constraints::Change change = constraints.take_change();
  if (change == Constraints::Change::masters)
    make_system();
  else if (change == Constraints::Change::weights)
    system->forget_constant_part();
}

template <int dim>
void Equations<dim>::make_system() {
  system.emplace(space.partitioner, constraints, space.all_dofs(), space.n_dofs_per_cell(),
                 space.model.linear_method);
}

template <int dim>
void Equations<dim>::check(const Loads &loads, const double time) const {
  for (const Term *const term : terms)
    term->check(loads, time);
}

template <int dim>
double Equations<dim>::start(const DofVector &x) {
  materials.magnetise();
  DofVector r = space.make_vector();
  is_assembled = false;
  const double magnets = materials.add_residual(x, r) ? r.l2_norm() : 0;
  for (Term *const term : terms)
    term->start(sparse_solve(steering_tolerance));
  return magnets > 0 ? std::max(magnets, faintest_magnet * load_of_unit_field(space)) : 0;
}

template <int dim>
void Equations<dim>::begin_step(const TimeStep &step, DofVector &guess) {
  chords.forget();
  for (Term *const term : terms)
    term->begin_step(step, guess);
}

template <int dim>
bool Equations<dim>::residual(const DofVector &x, DofVector &r) {
  is_assembled = false;
  r = 0;
  return std::all_of(terms.begin(), terms.end(),
                     [&](Term *const term) { return term->add_residual(x, r); });
}

template <int dim>
double Equations<dim>::source_size() const {
  double largest = 0;
  for (const Term *const term : terms)
    largest = std::max(largest, term->source_size());
  return largest;
}

template <int dim>
Solve Equations<dim>::sparse_solve(const double tolerance) {
  return [this, tolerance](const DofVector &r, DofVector &d) {
    if (materials.worst_status() == Status::failed)
      return false;
    const auto add_all = [this](void (Term::*add)(LinearSystem &) const) {
      return [this, add] {
        for (const Term *const term : terms)
          (term->*add)(*system);
      };
    };
    if (!std::exchange(is_assembled, true)) {
      const PhaseTimer timer(times, "assembly");
      follow_constraints();
      system->assemble(add_all(&Term::add_constant_tangent), add_all(&Term::add_tangent));
    }
    const PhaseTimer timer(times, "linear_solves");
    return system->solve(r, tolerance, d);
  };
}

template <int dim>
bool Equations<dim>::newton_step(const DofVector &r, const double tolerance, DofVector &d,
                                 const bool is_slow) {
  {
    const PhaseTimer timer(times, "laws");
    chords.draw();
  }
  double sparse_tolerance = tolerance;
  for (const Term *const term : terms)
    sparse_tolerance = term->solve_tolerance(sparse_tolerance);
  Solve solve = sparse_solve(sparse_tolerance);
  for (const Term *const term : terms)
    solve = [term, inner = std::move(solve)](const DofVector &b, DofVector &solution) {
      return term->newton_step(b, inner, solution);
    };
  if (!solve(r, d))
    return false;
  if (d.l2_norm() < vanishing_update * materials.potential.l2_norm() &&
      on_any_rank(space.communicator, materials.restore_tangents())) {
    is_assembled = false;
    if (!solve(r, d))
      return false;
  }
  const PhaseTimer timer(times, "assembly");
  if (is_slow)
    chords.expect(d);
  else
    chords.forget();
  return true;
}

template <int dim>
bool Equations<dim>::commit(const TimeStep &step, const DofVector &x) {
  return std::all_of(terms.begin(), terms.end(),
                     [&](Term *const term) { return term->commit(step, x); });
}

template <int dim>
Surroundings Equations<dim>::surroundings(const DofVector &x) const {
  Surroundings all;
  for (const Term *const term : terms)
    term->add_surroundings(x, all);
  return all;
}

template <int dim>
std::vector<double> Equations<dim>::inductances() {
  SeriesResponse<dim> response(space, constraints, materials, coils, space.model.leaders());
  if (!response.find(sparse_solve(inductance_tolerance)))
    throw ConvergenceError(space.model.place +
                           ": the linear solve for the inductances failed; set solver.linear = "
                           "\"direct\", or remove output.inductances");
  const Eigen::MatrixXd by_rows = response.inductances.transpose();
  return {by_rows.data(), by_rows.data() + by_rows.size()};
}

template <int dim>
void Equations<dim>::save(CheckpointNotes &notes) const {
  for (const Term *const term : terms)
    term->save(notes);
}

template <int dim>
std::vector<DofVector *> Equations<dim>::vectors() {
  std::vector<DofVector *> all;
  for (Term *const term : terms)
    for (DofVector *const vector : term->vectors())
      all.push_back(vector);
  return all;
}

template <int dim>
void Equations<dim>::restore(const CheckpointNotes &notes, const double last_duration,
                             const DofVector &x) {
  for (Term *const term : terms)
    term->restore(notes);
  // B and H as they were, with no time for a pulse response to relax.
  materials.history.set_time_step(1e-9 * last_duration);
  DofVector unused = space.make_vector();
  is_assembled = false;
  materials.add_residual(x, unused);
  if (std::isfinite(last_duration))
    for (Term *const term : terms)
      term->resume(sparse_solve(steering_tolerance));
}

template class Equations<2>;
template class Equations<3>;

} // namespace remanence::internal
