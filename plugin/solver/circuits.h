// The coils' currents. A voltage-driven circuit obeys v = R i + d(linkage)/dt, by the second-order
// backward difference, which does not ring when saturation makes the circuit stiff.
//
// That equation gives i from the potential, so the current is in the field's own Newton system:
// its tangent gains w w^T / (R h) for each circuit, which `correct` adds to a sparse solve.
#pragma once

#include "plugin/solver/space.h"

#include <functional>

namespace remanence::internal {

class Circuits {
public:
  using Solve = std::function<bool(const DofVector &right_hand_side, DofVector &solution)>;

  Circuits(const Model &model, const std::vector<DofVector> &windings,
           const std::vector<bool> &is_fixed);

  /// During a quasi-static step the voltage-driven circuits are open.
  void begin_step(const Loads &loads, double time_step);

  /// Collective. By coil.
  std::vector<double> currents(const DofVector &x) const;

  /// Collective. Turns the field's own Newton step into that of field and circuits together.
  bool correct(DofVector &step, const Solve &solve) const;

  /// Collective.
  void commit(const DofVector &x);

  /// All that a step inherits from earlier ones.
  std::vector<double> snapshot() const;
  void restore(const std::vector<double> &snapshot);

private:
  struct Circuit {
    std::size_t leader;
    double resistance;
    DofVector winding;
    DofVector free_winding;           ///< zero in fixed rows
    std::array<double, 2> linkages{}; ///< of the last two steps, the latest first
    double conductance = 0;           ///< i = (target - linkage) conductance
    double target = 0;
  };

  const Model &model;
  std::vector<Circuit> circuits;
  std::vector<double> drives;
  double time_step = quasi_static, last_time_step = quasi_static;
};

} // namespace remanence::internal
