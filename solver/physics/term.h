// One part of the physics. Each adds its share of the constraints, the residual and the tangent,
// and carries its own state from step to step. equations.cc lists them.
#pragma once

#include "solver/linear/linear_system.h"

#include <remanence/checkpoint_notes.h>

namespace remanence::internal {

/// One attempt to get from one time to the next.
struct TimeStep {
  double from = 0, to = 0;
  Loads loads; ///< at `to`
  /// The materials' history must stay as it is, so that restoring all else undoes the step.
  bool is_rehearsal = false;
  /// The first guess goes on as the last step went, rather than being the last solution.
  bool follows_trend = false;

  /// Before t = 0 the loads rise slowly to their first values, and no time passes.
  bool is_ramp() const { return from < 0; }
  double duration() const { return is_ramp() ? quasi_static : to - from; }
};

/// A way in for energy, whose work is the integral of `effort` over `displacement`.
struct Port {
  double effort, displacement;
};

/// What lies beyond the mesh: the energy there, and the sources of applied fields.
struct Surroundings {
  double energy = 0;
  std::vector<Port> ports;
};

/// Every call is collective but `check`, and may throw InputError on all ranks.
class Term {
public:
  virtual ~Term() = default;

  /// On each new mesh these come first: the one for every term, and then the other.
  virtual void constrain(Constraints & /*constraints*/) {}
  virtual void set_up() {}

  /// Throws InputError if no field can satisfy these loads.
  virtual void check(const Loads & /*loads*/, double /*time*/) const {}

  /// Before the first step, and after `restore`. `solve` has the tangent at that state.
  virtual void start(const Solve & /*solve*/) {}
  virtual void resume(const Solve & /*solve*/) {}

  /// Puts the values of fixed entries into the first guess, and may improve the others.
  virtual void begin_step(const TimeStep & /*step*/, DofVector & /*guess*/) {}

  /// `r` holds the shares of the terms before this one. False if there is no residual at `x`.
  virtual bool add_residual(const DofVector &x, DofVector &r) = 0;
  /// The norm of what drives the field here, at the last residual.
  virtual double source_size() const { return 0; }

  /// The derivative of the last residual. The constant part is asked for once.
  virtual void add_constant_tangent(LinearSystem & /*system*/) const {}
  virtual void add_tangent(LinearSystem & /*system*/) const {}
  /// What the sparse solves must reach, for `newton_step` to reach the `wanted` tolerance.
  virtual double solve_tolerance(const double wanted) const { return wanted; }
  /// A share of the tangent that is not sparse acts here. `solve` is for the terms before this one.
  virtual bool newton_step(const DofVector &r, const Solve &solve, DofVector &d) const {
    return solve(r, d);
  }

  /// The last residual was at `x`, and has converged. Only the first term may refuse.
  virtual bool commit(const TimeStep & /*step*/, const DofVector & /*x*/) { return true; }

  /// For the power balance, after a commit. It must add the same ports on any mesh.
  virtual void add_surroundings(const DofVector & /*x*/, Surroundings & /*all*/) const {}

  /// Notes and vectors are all that the next step inherits, on this mesh or on another.
  virtual void save(CheckpointNotes & /*notes*/) const {}
  virtual void restore(const CheckpointNotes & /*notes*/) {}
  virtual std::vector<DofVector *> vectors() { return {}; }
};

} // namespace remanence::internal
