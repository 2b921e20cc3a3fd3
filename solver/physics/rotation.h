// A turning rotor. Each side of the air gap is solved in its own frame, so no cell moves, the
// history stays with its iron, and a conductor needs no velocity term. Only the ties across the
// gap's circle change (see sliding_circle.h), and this term adds nothing else to the equations.
#pragma once

#include "solver/formulation/seams/sliding_circle.h"
#include "solver/physics/materials.h"
#include "solver/physics/rotor_state.h"

namespace remanence::internal {

class Rotation final : public Term {
public:
  /// It keeps `state` up to date. Collective.
  Rotation(const Space<2> &space, Constraints &constraints, const Materials<2> &materials,
           RotorState &state);

  void constrain(Constraints &open_constraints) override;
  void set_up() override;
  void check(const Loads &loads, double time) const override;
  void begin_step(const TimeStep &step, DofVector &guess) override;
  bool add_residual(const DofVector & /*x*/, DofVector & /*r*/) override { return true; }
  bool commit(const TimeStep &step, const DofVector &x) override;
  void save(CheckpointNotes &notes) const override;
  void restore(const CheckpointNotes &notes) override;

private:
  /// Of the leading side, against the one that follows.
  double shift() const { return does_rotor_follow ? -state.angle : state.angle; }
  void turn_to(double angle);
  void find_sliding_cells();
  void find_turning_boundaries();

  const Space<2> &space;
  Constraints &constraints;
  const Materials<2> &materials;
  RotorState &state;
  bool does_rotor_follow;
  SlidingCircle circle;
  /// The periodic ties alone, which leave the reactions on the circle.
  Constraints still;
  std::vector<std::size_t> sliding_cells; ///< those with a node whose tie changes
  std::vector<double> does_boundary_turn;
};

} // namespace remanence::internal
