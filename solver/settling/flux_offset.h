// Finds the volt-seconds that take voltage-driven circuits to their periodic state.
//
// An offset in the linkages dies only through the resistances, which can take hundreds of periods.
// With each linkage divided by the root of its resistance, let x be their mean over a period, and g
// their drift in it. The periodic state has g(x) = 0, and dg/dx is near -Z, where Z is the period
// times the mean of the steps' own d current / d linkage in the same units.
//
// Z is too steep where there is hysteresis or an eddy current, and far from constant where the iron
// saturates. So it is scaled to fit the last two periods that were looked at, and is taken to
// change exponentially along the line through them. From the first, the guess is the unloaded
// core's flux.
#pragma once

#include "solver/physics/circuit_tangent.h"
#include "solver/physics/loops.h"
#include "solver/results/readings.h"

#include <remanence/checkpoint_notes.h>

#include <deque>

namespace remanence::internal {

class FluxOffset {
public:
  FluxOffset(const Model &model, unsigned int steps_per_period)
      : model(model), loops(loops_of(model)), n_steps(steps_per_period) {}

  /// After every step.
  void note(double time, const Observations &observed, const CircuitTangent &tangent);
  bool has_whole_period() const { return samples.size() > n_steps; }

  /// By coil, the volt-seconds that the last period asks for; it must have had none. Empty if they
  /// would change no linkage or current by this share of its peak.
  std::vector<double> correction(double tolerance);

  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

private:
  struct Period;

  Period last_period() const;
  void step_from_rest(const Period &period, std::vector<double> &step) const;
  void step_along_secant(const Period &period, std::vector<double> &step);

  const Model &model;
  std::vector<Loop> loops;
  unsigned int n_steps;
  CircuitTangent circuits; ///< the last that was given
  double now = 0;
  /// For each step of the last period and its start: the linkages, the currents, and the slopes.
  std::deque<std::vector<double>> samples;
  std::vector<double> at_rest; ///< the linkages at t = 0
  std::vector<double> earlier; ///< x, g and Z before the last correction
  double gain = 1;             ///< of Z
};

} // namespace remanence::internal
