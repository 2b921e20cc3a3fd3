// The sum of all terms on one state of the mesh. Every call is collective but `check`.
#pragma once

#include "solver/physics/chords.h"
#include "solver/physics/coils.h"
#include "solver/physics/conductors.h"
#include "solver/physics/gauge.h"
#include "solver/physics/rotor_state.h"

namespace remanence::internal {

class Circuits;

template <int dim>
class Equations {
  /// What terms must agree on, and so first.
  Gauge gauge;
  bool has_jump = false;

public:
  /// Throws InputError on all ranks.
  Equations(const Space<dim> &space, History<dim> &history, PhaseTimes &times);

  void check(const Loads &loads, double time) const;

  /// At `x`, before the first step. Returns the size of the magnets' sources.
  double start(const DofVector &x);
  void begin_step(const TimeStep &step, DofVector &guess);
  /// False if a law fails.
  bool residual(const DofVector &x, DofVector &r);
  /// These three are for the last residual.
  double source_size() const;
  /// With `is_slow`, the next one in this step takes chords where this one's tangents were far off.
  bool newton_step(const DofVector &r, double tolerance, DofVector &d, bool is_slow = false);
  bool commit(const TimeStep &step, const DofVector &x);

  /// These two are for the step that was last committed.
  Surroundings surroundings(const DofVector &x) const;
  /// d linkage / d current between the series of coils, row by row. Throws ConvergenceError.
  std::vector<double> inductances();

  void save(CheckpointNotes &notes) const;
  std::vector<DofVector *> vectors();
  /// Brings back the state at `x`, after a step of that duration. The vectors must be back already.
  void restore(const CheckpointNotes &notes, double last_duration, const DofVector &x);

  std::string linear_solver_name() const { return system->solver_name(); }

  const Space<dim> &space;
  Constraints constraints;
  Materials<dim> materials;
  Coils<dim> coils;
  Conductors<dim> conductors;
  const Circuits *circuits = nullptr;
  RotorState rotor;

private:
  void make_system();
  void follow_constraints();
  /// With the sparse tangent of the last residual, which is assembled when it is first needed.
  Solve sparse_solve(double tolerance);

  PhaseTimes &times;
  Chords<dim> chords;
  std::vector<std::unique_ptr<Term>> other_terms;
  std::vector<Term *> terms; ///< all of them, in the order in which they add their shares
  std::optional<LinearSystem> system;
  bool is_assembled = false;
};

} // namespace remanence::internal
