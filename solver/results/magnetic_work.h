// The integral of H . dB over the regions that are not linear, since they were at H = 0.
//
// Within a step B moves on a straight line, and each law is asked for H along it, from its old
// state. The ends alone would leave an error that grows with every cycle.
#pragma once

#include "solver/physics/materials.h"

namespace remanence::internal {

template <int dim>
class MagneticWork {
public:
  MagneticWork(const Space<dim> &space, const Materials<dim> &materials);

  /// Collective. For a step that has converged, before the history is committed.
  void measure(const TimeStep &step);
  /// Adds that step, once it is kept.
  void advance();
  void save(CheckpointNotes &notes) const;
  /// The materials must be back at the state of the notes.
  void restore(const CheckpointNotes &notes);

  double total() const { return work; }

private:
  /// Calls `visit(cell, q, point of the trial, index in last_B)`.
  template <typename Visit>
  void for_each_point(const Visit &visit) const;
  /// Without a remanence that varies, which no step changes.
  dealii::Tensor<1, dim> B_of_law(const std::size_t cell, const std::size_t q) const {
    return space.formulation.gives_B() ? materials.given(cell, q) : materials.conjugate(cell, q);
  }
  void start_at_remanence();
  void keep_B();
  /// The integral of H . (the step's change of B) dV, after this share of the step.
  double slope_at(double share, double duration);

  const Space<dim> &space;
  const Materials<dim> &materials;
  std::optional<Trial> trial; ///< if any region is not linear
  std::vector<std::size_t> first_points;
  PointField<dim> last_B;
  bool has_started = false;
  double work = 0, step_work = 0;
  double largest_B_squared = 0; ///< its integral
};

} // namespace remanence::internal
