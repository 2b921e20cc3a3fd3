#include "solver/field_problem.h"

#include "solver/conjugate_newton.h"

namespace remanence::internal {
namespace {

/// The loads rise to their first values over a pseudo-time that ends at zero.
constexpr double start_of_ramp = -1;

/// Newton's method is slow if an iteration leaves more than this share of the residual.
constexpr double slow_share = 0.1;
/// A step that takes more iterations may be caught between two answers of a law.
constexpr unsigned int usual_solves = 6;
/// Where B may jump, every so many iterations on H make way for a try with B as the unknown.
constexpr unsigned int solves_between_turns = 7;

/// Only B from H does, and only in a law with memory: at a fold, or where a guard bridges one.
template <int dim>
bool may_jump(const Space<dim> &space) {
  for (unsigned int region = 0; region < space.model.regions.size(); ++region)
    if (!space.formulation.gives_B() && space.model.has_memory(region))
      return true;
  return false;
}

} // namespace

template <int dim>
FieldProblem<dim>::FieldProblem(Equations<dim> &equations,
                                std::function<void(const TimeStep &)> after_step)
    : equations(equations), after_step(std::move(after_step)),
      earlier(Loads::zero(equations.space.model)), later(earlier) {
  start_from(equations.space.make_vector(), start_of_ramp);
  if (equations.space.formulation.gives_B())
    bend.emplace(equations.constraints, stepper->solution());
}

template <int dim>
void FieldProblem<dim>::start_from(const DofVector &x, const double time) {
  stepper.emplace(static_cast<NonlinearProblem<DofVector> &>(*this), x, time,
                  equations.space.model.newton);
}

template <int dim>
StepReport FieldProblem<dim>::start(const Loads &loads) {
  largest_source = equations.start(stepper->solution());
  const StepReport report = advance(0, loads);
  stepper->forget_trend();
  return report;
}

template <int dim>
StepReport FieldProblem<dim>::advance(const double time, const Loads &loads) {
  earlier = std::exchange(later, loads);
  interval = {stepper->time(), time};
  StepReport report = stepper->advance(time);
  report.n_iterations += std::exchange(n_other_solves, 0);
  n_solves = 0;
  equations.materials.keep_to_last_answers(false);
  return report;
}

template <int dim>
void FieldProblem<dim>::begin_step(const double from, const double to, DofVector &x) {
  DofVector trend = x;
  trend -= stepper->solution();
  step = {from, to, earlier.towards(later, (to - interval[0]) / (interval[1] - interval[0])),
          is_rehearsing, trend.l2_norm() > 0};
  if (bend && step.follows_trend)
    bend->add_to(x, to - from);
  last_residual.reset();
  is_slow = false;
  n_solves_in_attempt = 0;
  equations.begin_step(step, x);
}

template <int dim>
bool FieldProblem<dim>::solve_tangent(const DofVector &r, const double tolerance, DofVector &d) {
  const double size = r.l2_norm();
  is_slow = is_slow || size > slow_share * (last_residual ? *last_residual : residual_scale());
  last_residual = size;
  equations.materials.keep_to_last_answers(++n_solves > usual_solves);
  const bool is_turn_due = ++n_solves_in_attempt % solves_between_turns == 0;
  return (is_turn_due && may_jump(equations.space) && solve_for_conjugates(d)) ||
         equations.newton_step(r, tolerance, d, is_slow);
}

template <int dim>
bool FieldProblem<dim>::solve_for_conjugates(DofVector &d) {
  ConjugateNewton<dim> newton(equations, [this] { return residual_scale(); });
  const bool is_solved = newton.solve(*last_x, d);
  n_other_solves += newton.n_solves - (is_solved ? 1 : 0);
  return is_solved;
}

template <int dim>
bool FieldProblem<dim>::commit(const DofVector &x) {
  if (!is_rehearsing)
    before_commit(step);
  if (!equations.commit(step, x))
    return false;
  if (!is_rehearsing)
    after_step(step);
  if (bend && !step.is_ramp())
    bend->commit(stepper->solution(), stepper->trend(), x, step.duration());
  last_duration = step.duration();
  largest_source = residual_scale();
  return true;
}

template <int dim>
void FieldProblem<dim>::save(CheckpointNotes &notes) const {
  auto &numbers = notes.numbers;
  numbers["time"] = {stepper->time(), last_duration};
  numbers["largest_source"] = {largest_source};
  numbers["drives"] = later.drives;
  std::vector<double> &applied = numbers["applied_B"] = {};
  for (const Position &B : later.applied_B)
    applied.insert(applied.end(), B.begin(), B.end());
  if (const Space<dim> &space = equations.space; !space.current_dofs.empty()) {
    numbers["ampere_turns"] = space.currents_in(stepper->solution());
    numbers["ampere_turn_trends"] = space.currents_in(stepper->trend());
  }
  if (bend)
    bend->save(notes);
  equations.save(notes);
}

template <int dim>
std::size_t FieldProblem<dim>::n_vectors_with(const CheckpointNotes &notes) const {
  return vectors().size() - (bend && !Bend::is_in(notes) ? 1 : 0);
}

template <int dim>
std::vector<DofVector> FieldProblem<dim>::vectors() const {
  std::vector<const DofVector *> parts = {&stepper->solution(), &stepper->trend()};
  for (const DofVector *const vector : equations.vectors())
    parts.push_back(vector);
  if (bend)
    parts.push_back(&bend->difference);
  std::vector<DofVector> result(parts.size(), equations.space.make_nodal_vector());
  DofVector whole = equations.space.make_vector();
  for (std::size_t i = 0; i < parts.size(); ++i) {
    equations.constraints.complete(*parts[i], whole);
    std::copy_n(whole.begin(), result[i].locally_owned_size(), result[i].begin());
    result[i].update_ghost_values();
  }
  return result;
}

template <int dim>
void FieldProblem<dim>::restore(const CheckpointNotes &notes,
                                const std::vector<DofVector> &vectors) {
  DofVector solution = equations.space.make_vector(), trend = solution;
  std::vector<DofVector *> parts = equations.vectors();
  parts.insert(parts.begin(), {&solution, &trend});
  if (bend && Bend::is_in(notes))
    parts.push_back(&bend->difference);
  for (std::size_t i = 0; i < parts.size(); ++i)
    std::copy(vectors[i].begin(), vectors[i].end(), parts[i]->begin());

  const auto &numbers = notes.numbers;
  if (const Space<dim> &space = equations.space; !space.current_dofs.empty()) {
    space.set_currents(numbers.at("ampere_turns"), solution);
    space.set_currents(numbers.at("ampere_turn_trends"), trend);
  }
  start_from(solution, numbers.at("time").at(0));
  stepper->set_trend(trend);
  if (bend)
    bend->restore(notes);
  last_duration = numbers.at("time").at(1);
  largest_source = numbers.at("largest_source").at(0);
  later.drives = numbers.at("drives");
  for (std::size_t i = 0; i < 3 * later.applied_B.size(); ++i)
    later.applied_B[i / 3][i % 3] = numbers.at("applied_B").at(i);
  equations.restore(notes, last_duration, solution);
  later.angle = equations.rotor.angle;
}

template class FieldProblem<2>;
template class FieldProblem<3>;

} // namespace remanence::internal
