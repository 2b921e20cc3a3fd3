#include "plugin/solver/field_problem.h"

#include "plugin/collective.h"

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// The loads rise to their first values over a pseudo-time that ends at zero.
constexpr double start_of_ramp = -1;
/// For the potential of one ampere, which only steers the iteration.
constexpr double response_tolerance = 1e-6;

} // namespace

template <int dim>
FieldProblem<dim>::FieldProblem(const Space<dim> &space, History<dim> &history, PhaseTimes &times)
    : space(space), sources(space), probes(space, sources.coil_fields),
      equations(space, history, sources.is_fixed, times), observer(space, sources, equations),
      circuits(space.model, sources.windings, sources.is_fixed, sources.is_floating),
      predictor(sources.coil_fields.size(), space.make_vector()),
      currents(space.model.coils.size()), earlier(Loads::zero(space.model)), later(earlier),
      load(space.partitioner),
      stepper(std::in_place, static_cast<NonlinearProblem<DofVector> &>(*this), load, start_of_ramp,
              space.model.newton) {}

template <int dim>
StepReport FieldProblem<dim>::start(const Loads &loads) {
  find_coil_responses();
  magnetise();
  // Magnets are sources too: their residual at zero potential sets a scale.
  if (equations.evaluate(stepper->solution()) != Status::failed) {
    equations.residual(load);
    largest_source = load.l2_norm();
  }
  measure_circuits();
  const StepReport report = advance(0, loads);
  stepper->forget_trend();
  predictor.trends.assign(predictor.trends.size(), 0);
  return report;
}

template <int dim>
StepReport FieldProblem<dim>::advance(const double time, const Loads &loads) {
  earlier = std::exchange(later, loads);
  interval = {stepper->time(), time};
  return stepper->advance(time);
}

template <int dim>
Observations FieldProblem<dim>::observe() const {
  Observations result = observer.observe(currents);
  for (std::size_t coil = 0; coil < currents.size(); ++coil)
    result.linkages.push_back(dim == 2 ? sources.windings[coil] * stepper->solution()
                                       : equations.linkage(sources.coil_fields[coil]));
  result.probes = probes.readings();
  return result;
}

template <int dim>
void FieldProblem<dim>::save(CheckpointNotes &notes) const {
  auto &numbers = notes.numbers;
  numbers["time"] = {stepper->time(), time_step};
  numbers["largest_source"] = {largest_source};
  numbers["has_warned_of_guard"] = {has_warned_of_guard ? 1.0 : 0.0};
  numbers["currents"] = currents;
  numbers["current_trends"] = predictor.trends;
  numbers["drives"] = later.drives;
  std::vector<double> &applied = numbers["applied_B"] = {};
  for (const Position &B : later.applied_B)
    applied.insert(applied.end(), B.begin(), B.end());
  circuits.save(notes);
  probes.save(notes);
}

template <int dim>
std::vector<DofVector> FieldProblem<dim>::vectors() const {
  std::vector<DofVector> result(2 + predictor.responses.size(), space.make_vector());
  space.hanging_nodes.complete(stepper->solution(), result[0]);
  space.hanging_nodes.complete(stepper->trend(), result[1]);
  for (std::size_t coil = 0; coil < predictor.responses.size(); ++coil)
    space.hanging_nodes.complete(predictor.responses[coil], result[2 + coil]);
  return result;
}

template <int dim>
void FieldProblem<dim>::restore(const CheckpointNotes &notes,
                                const std::vector<DofVector> &vectors) {
  const auto &numbers = notes.numbers;
  DofVector solution = space.make_vector(), trend = solution;
  solution.copy_locally_owned_data_from(vectors[0]);
  trend.copy_locally_owned_data_from(vectors[1]);
  stepper.emplace(static_cast<NonlinearProblem<DofVector> &>(*this), solution,
                  numbers.at("time").at(0), space.model.newton);
  stepper->set_trend(trend);
  for (std::size_t coil = 0; coil < predictor.responses.size(); ++coil)
    predictor.responses[coil].copy_locally_owned_data_from(vectors[2 + coil]);
  time_step = numbers.at("time").at(1);
  largest_source = numbers.at("largest_source").at(0);
  has_warned_of_guard = numbers.at("has_warned_of_guard").at(0) != 0;
  predictor.last_currents = currents = numbers.at("currents");
  predictor.trends = numbers.at("current_trends");
  circuits.restore(notes);
  later.drives = numbers.at("drives");
  for (std::size_t i = 0; i < 3 * later.applied_B.size(); ++i)
    later.applied_B[i / 3][i % 3] = numbers.at("applied_B").at(i);
  probes.restore(notes);

  // B and H as they were, with no time for a pulse response to relax.
  equations.history.set_time_step(1e-9 * time_step);
  equations.set_source_field(sources.coil_fields, currents);
  equations.evaluate(stepper->solution());
  if (stepper->time() >= 0 && circuits.is_unmeasured())
    measure_circuits();
}

template <int dim>
void FieldProblem<dim>::measure_circuits() {
  if (circuits.is_empty())
    return;
  equations.update_tangent();
  circuits.measure([&](const DofVector &b, DofVector &solution) {
    return equations.solve(b, response_tolerance, solution);
  });
}

template <int dim>
void FieldProblem<dim>::magnetise() {
  const std::vector<Region> &regions = space.model.regions;
  if (std::all_of(regions.begin(), regions.end(),
                  [](const Region &region) { return region.magnetising_field == Position{}; }))
    return;
  if (!equations.history.magnetise([&](const auto &cell, auto &H) {
        H.assign(H.size(), to_point<dim>(regions[cell->material_id()].magnetising_field));
      }))
    throw ConvergenceError(
        space.model.place +
        ": a law finds no answer while a region is magnetised; check it with remanence loop");
}

template <int dim>
void FieldProblem<dim>::find_coil_responses() {
  if (sources.coil_fields.empty() || equations.evaluate(stepper->solution()) == Status::failed)
    return;
  equations.update_tangent();
  for (std::size_t coil = 0; coil < sources.coil_fields.size(); ++coil) {
    equations.tangent_times(sources.coil_fields[coil], load);
    clear_fixed_rows(load);
    load *= -1;
    if (!equations.solve(load, response_tolerance, predictor.responses[coil]))
      predictor.responses[coil] = 0;
  }
}

template <int dim>
void FieldProblem<dim>::begin_step(const double from, const double to, DofVector &x) {
  const Loads loads = earlier.towards(later, (to - interval[0]) / (interval[1] - interval[0]));
  time_step = from < 0 ? quasi_static : to - from;
  equations.history.set_time_step(time_step);
  sources.impose_boundary_values(loads, x);
  circuits.begin_step(loads, from, to);
  span = to - from;
  if constexpr (dim == 3) {
    currents = circuits.given_currents();
    equations.set_source_field(sources.coil_fields, currents);
    predictor.correct(currents, span, x);
  }
}

template <int dim>
double FieldProblem<dim>::clear_fixed_rows(DofVector &r) const {
  double sum = 0;
  for (unsigned int dof = 0; dof < r.locally_owned_size(); ++dof)
    if (sources.is_fixed[dof])
      sum += std::pow(std::exchange(r.local_element(dof), 0.0), 2);
  return std::sqrt(reduce(space.communicator, MPI_SUM, sum));
}

template <int dim>
bool FieldProblem<dim>::residual(const DofVector &x, DofVector &r) {
  last_status = equations.evaluate(x);
  if (last_status == Status::failed)
    return false;
  equations.residual(r);
  const std::vector<double> &given = circuits.given_currents();
  for (std::size_t coil = 0; dim == 2 && coil < given.size(); ++coil)
    r.add(-given[coil], sources.windings[coil]);
  currents = circuits.currents(x, r);
  load = 0;
  double largest_load = 0; // those of two coils can cancel
  for (std::size_t coil = 0; coil < currents.size(); ++coil) {
    largest_load =
        std::max(largest_load, std::abs(currents[coil]) * sources.windings[coil].l2_norm());
    load.add(currents[coil], sources.windings[coil]);
    r.add(given[coil] - currents[coil], sources.windings[coil]);
  }
  // What holds the fixed values is the source of an applied field.
  present_source =
      std::max({load.l2_norm(), largest_load, circuits.frees_gauge() ? 0 : clear_fixed_rows(r)});
  return true;
}

template <int dim>
bool FieldProblem<dim>::solve_tangent(const DofVector &r, const double tolerance, DofVector &d) {
  equations.update_tangent();
  const auto solve = [&](const DofVector &b, DofVector &solution) {
    return equations.solve(b, tolerance, solution);
  };
  return circuits.step(r, solve, d);
}

template <int dim>
bool FieldProblem<dim>::commit(const DofVector &x) {
  if (!is_rehearsing) {
    if (!equations.commit())
      return false;
    probes.advance(equations, currents, time_step);
    if (last_status == Status::guarded && !has_warned_of_guard)
      warn_of_guard();
  }
  circuits.commit(x);
  predictor.commit(currents, span);
  largest_source = residual_scale();
  return true;
}

template <int dim>
void FieldProblem<dim>::warn_of_guard() {
  has_warned_of_guard = true;
  std::string where;
  for (std::size_t cell = 0; cell < space.cells.size() && where.empty(); ++cell)
    for (std::size_t q = 0; q < space.n_points_per_cell(); ++q)
      if (equations.status(cell, q) == Status::guarded)
        where = space.describe(cell, space.nodes(cell)[0]);
  warn(fmt::format(
      "the slope guard first acted by t = {:g} s, near {}; the result there is not the plain law",
      interval[1], text_of_largest(space.communicator, where.empty() ? 0 : 1, where)));
}

template <int dim>
double FieldProblem<dim>::trouble_at(const std::size_t cell, const std::size_t node) const {
  if (last_status == Status::failed)
    return equations.status(cell, node % space.n_points_per_cell()) == Status::failed ? 1 : 0;
  const unsigned int dof = space.dofs(cell)[node];
  const DofVector &r = stepper->last_residual();
  return dof < r.locally_owned_size() ? std::abs(r.local_element(dof)) : 0.0;
}

template <int dim>
std::string FieldProblem<dim>::describe_failure() const {
  double worst = -1;
  std::size_t worst_cell = 0, worst_node = 0;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (std::size_t i = 0; i < space.n_dofs_per_cell(); ++i)
      if (const double score = trouble_at(cell, i); score > worst) {
        worst = score;
        worst_cell = cell;
        worst_node = i;
      }
  const std::string where =
      space.cells.empty() ? "" : space.describe(worst_cell, space.nodes(worst_cell)[worst_node]);
  return fmt::format("{}, {} at {}",
                     stepper->time() < 0 ? "while raising the loads of t = 0"
                                         : fmt::format("after t = {:g} s", stepper->time()),
                     last_status == Status::failed ? "the material law finds no answer"
                                                   : "the residual is largest",
                     text_of_largest(space.communicator, worst, where));
}

template class FieldProblem<2>;
template class FieldProblem<3>;

} // namespace remanence::internal
