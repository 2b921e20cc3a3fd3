// Field and circuits on one state of the mesh, carried through time. Every call is collective.
#pragma once

#include "solver/physics/circuits.h"
#include "plugin/solver/coil_predictor.h"
#include "solver/results/observer.h"
#include "solver/results/probes.h"
#include "solver/physics/coils.h"

namespace remanence::internal {

template <int dim>
class FieldProblem final : private NonlinearProblem<DofVector> {
public:
  /// Throws InputError on all ranks.
  FieldProblem(const Space<dim> &space, History<dim> &history, PhaseTimes &times);

  StepReport start(const Loads &loads);
  StepReport advance(double time, const Loads &loads);
  std::string describe_failure() const;
  Observations observe() const;

  /// With the history, these two are all that the next step inherits. The vectors are complete.
  void save(CheckpointNotes &notes) const;
  std::vector<DofVector> vectors() const;
  /// Goes on from them.
  void restore(const CheckpointNotes &notes, const std::vector<DofVector> &vectors);

  const Space<dim> &space;
  Sources<dim> sources;
  Probes<dim> probes;
  FieldEquations<dim> equations;
  Observer<dim> observer;
  /// While this is set the history stays as it is, so that `restore` can undo a step.
  bool is_rehearsing = false;

private:
  void begin_step(double from, double to, DofVector &x) override;
  bool residual(const DofVector &x, DofVector &r) override;
  double residual_scale() const override { return std::max(largest_source, present_source); }
  bool solve_tangent(const DofVector &r, double tolerance, DofVector &d) override;
  bool commit(const DofVector &x) override;

  void magnetise();
  /// At the last evaluation.
  void measure_circuits();
  void find_coil_responses();
  /// Returns the norm of what stood there.
  double clear_fixed_rows(DofVector &r) const;
  void warn_of_guard();
  double trouble_at(std::size_t cell, std::size_t node) const;

  Circuits circuits;
  CoilPredictor predictor;
  std::vector<double> currents; ///< by coil
  Loads earlier, later;
  std::array<double, 2> interval{};
  double time_step = quasi_static;
  DofVector load;
  double span = 0, present_source = 0, largest_source = 0;
  Status last_status = Status::ok;
  bool has_warned_of_guard = false;
  std::optional<LoadStepper<DofVector>> stepper;
};

} // namespace remanence::internal
