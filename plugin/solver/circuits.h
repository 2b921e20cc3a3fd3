// The currents of voltage-driven circuits, inside the field's own Newton system. With W their
// windings, f the rest of the field's residual, and D and `target` from circuit_equation.h:
//
//   f(x) - W i = 0            W^T x + D i = target
//
// The currents are eliminated as i = (D + X^T W)^-1 (target - W^T x + X^T f), which for any X
// leaves a residual that vanishes just where both equations hold. X is zero unless D is too small
// to divide by, and then the potential of one ampere.
//
// Where no boundary fixes the potential, its constant part is the flux that returns through the
// flux-normal boundary. It is then one more unknown, whose equation is Ampere's law.
#pragma once

#include "plugin/solver/hanging_nodes.h"

#include <remanence/checkpoint_notes.h>

#include <Eigen/Core>

namespace remanence::internal {

/// Every call but `begin_step` and `save` is collective.
class Circuits {
public:
  using Solve = std::function<bool(const DofVector &right_hand_side, DofVector &solution)>;

  Circuits(const Model &model, const std::vector<DofVector> &windings,
           const std::vector<bool> &is_fixed, bool is_floating);

  bool is_empty() const { return circuits.empty(); }
  /// Whether `measure` is still to be called on this mesh.
  bool is_unmeasured() const { return responses.size() < circuits.size(); }
  /// Finds the inductances. Throws InputError if they leave a current undetermined.
  void measure(const Solve &solve);

  /// Before t = 0 the circuits are open.
  void begin_step(const Loads &loads, double from, double to);
  /// Whether the row that would fix the potential's constant is an equation in this step.
  bool frees_gauge() const { return has_return_path && !is_open; }

  /// By coil: the currents that do not depend on the field, and zero for the others.
  const std::vector<double> &given_currents() const { return given; }
  /// By coil: all currents at `x`, where `f` is the residual with the given ones.
  std::vector<double> currents(const DofVector &x, const DofVector &f);

  /// The Newton step of field and circuits together, from the field's own `solve`.
  bool step(const DofVector &r, const Solve &solve, DofVector &d) const;

  void commit(const DofVector &x);

  void save(CheckpointNotes &notes) const;
  void restore(const CheckpointNotes &notes);

private:
  struct Circuit {
    std::size_t leader;
    CircuitEquation equation;
    DofVector winding;
  };

  Eigen::Index size() const { return static_cast<Eigen::Index>(circuits.size()); }
  DofVector without_fixed_rows(DofVector vector) const;
  bool respond(const Solve &solve, std::vector<DofVector> &potentials, Eigen::MatrixXd &L) const;
  Eigen::VectorXd linkages(const DofVector &x) const;
  void balance_open_circuits();

  const Model &model;
  const std::vector<bool> &is_fixed;
  std::vector<Circuit> circuits;
  bool has_return_path = false;

  std::vector<DofVector> responses;
  Eigen::MatrixXd inductances;

  bool is_open = true;
  double time_step = quasi_static;
  std::vector<double> given;
  Eigen::VectorXd drops, targets;
  Eigen::VectorXd own_currents, defects; ///< at the last `x`
};

} // namespace remanence::internal
