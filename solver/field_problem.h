// Carries the equations through time, by the plugin's Newton loop. Every call is collective.
#pragma once

#include "solver/bend.h"
#include "solver/equations.h"

namespace remanence::internal {

template <int dim>
class FieldProblem final : private NonlinearProblem<DofVector> {
public:
  /// `after_step` is called for each step that is kept, halved ones too.
  FieldProblem(Equations<dim> &equations, std::function<void(const TimeStep &)> after_step);

  /// Raises the loads slowly from zero to their values at t = 0.
  StepReport start(const Loads &loads);
  StepReport advance(double time, const Loads &loads);

  const LoadStepper<DofVector> &state() const { return *stepper; }

  /// With the history, these two are all that the next step inherits. The vectors are complete.
  void save(CheckpointNotes &notes) const;
  std::vector<DofVector> vectors() const;
  /// Of those that were saved with these notes.
  std::size_t n_vectors_with(const CheckpointNotes &notes) const;
  /// Goes on from them.
  void restore(const CheckpointNotes &notes, const std::vector<DofVector> &vectors);

  /// While this is set the history stays as it is, so that `restore` can undo a step.
  bool is_rehearsing = false;
  /// For whoever watches the effort that a step takes.
  std::function<void()> before_residual = [] {};
  /// For a step that is to be kept, while the history is still that of its start.
  std::function<void(const TimeStep &)> before_commit = [](const TimeStep & /*step*/) {};

private:
  void begin_step(double from, double to, DofVector &x) override;
  bool residual(const DofVector &x, DofVector &r) override {
    before_residual();
    last_x = &x;
    return equations.residual(x, r);
  }
  double residual_scale() const override {
    return std::max(largest_source, equations.source_size());
  }
  bool solve_tangent(const DofVector &r, double tolerance, DofVector &d) override;
  bool commit(const DofVector &x) override;

  bool solve_for_conjugates(DofVector &d);
  void start_from(const DofVector &x, double time);

  Equations<dim> &equations;
  std::function<void(const TimeStep &)> after_step;
  Loads earlier, later;
  std::array<double, 2> interval{};
  TimeStep step;
  double last_duration = quasi_static;
  double largest_source = 0;
  /// In this attempt at a step: the last residual that was solved for, and whether any fell slowly.
  std::optional<double> last_residual;
  bool is_slow = false;
  unsigned int n_solves_in_attempt = 0;
  unsigned int n_solves = 0;         ///< in all attempts at this step
  unsigned int n_other_solves = 0;   ///< in this step, beyond those that the stepper counts
  const DofVector *last_x = nullptr; ///< the stepper's, at the last residual
  std::optional<LoadStepper<DofVector>> stepper;
  std::optional<Bend> bend; ///< none in 3D, where the coils' fields would have to bend in step
};

} // namespace remanence::internal
