// The currents of the loops of loops.h, inside the field's own Newton system. With W their
// windings, f the rest of the field's residual, and D and `target` from circuit_equation.h, where D
// also takes any end inductance:
//
//   f(x) - W i = 0            W^T x + D i = target
//
// The currents are eliminated as i = (D + X^T W)^-1 (target - W^T x + X^T f), which for any X
// leaves a residual that vanishes just where both equations hold. X is zero unless D is too small
// to divide by, and then a small share of the potential of one ampere. A larger share would let a
// miss in the linkage pass for converged once the iron saturates.
//
// Where no boundary fixes the potential, its constant part is the flux that returns through the
// flux-normal boundary. It is then one more unknown, whose equation is Ampere's law.
#pragma once

#include "solver/physics/circuit_equation.h"
#include "solver/physics/circuit_tangent.h"
#include "solver/physics/gauge.h"
#include "solver/physics/load_corners.h"
#include "solver/physics/loops.h"
#include "solver/physics/term.h"

#include <Eigen/Core>

namespace remanence::internal {

class Circuits : public Term {
public:
  using WindingOf = std::function<const DofVector &(std::size_t coil)>;
  /// That of a coil's solid sides.
  using ResistanceOf = std::function<double(std::size_t coil)>;

  /// `currents` is by coil. It brings the given ones, and takes those that are found here.
  /// `has_jump` is set, as a step begins, if any load jumps or turns a corner there. It may be set
  /// already.
  Circuits(const Model &model, const Constraints &constraints, Gauge &gauge, WindingOf winding_of,
           ResistanceOf resistance_of, std::vector<double> &currents, bool &has_jump)
      : model(model), constraints(constraints), gauge(gauge), winding_of(std::move(winding_of)),
        resistance_of(std::move(resistance_of)), currents(currents), has_jump(has_jump),
        corners(model) {}

  void set_up() override;
  /// Finds the inductances. Throws InputError if they leave a current undetermined.
  void start(const Solve &solve) override;
  void resume(const Solve &solve) override;
  /// During the ramp the circuits are open.
  void begin_step(const TimeStep &step, DofVector &guess) override;
  bool add_residual(const DofVector &x, DofVector &r) override;
  bool newton_step(const DofVector &r, const Solve &solve, DofVector &d) const override;
  bool commit(const TimeStep &step, const DofVector &x) override;
  void save(CheckpointNotes &notes) const override;
  void restore(const CheckpointNotes &notes) override;

  CircuitTangent tangent() const;
  /// Whether a load jumped or turned a corner in the last step.
  bool has_jumped() const { return has_jump; }

protected:
  struct Circuit {
    Loop loop;
    CircuitEquation equation;
    DofVector winding;
    double size_of_parts = 0; ///< of the winding, which may cancel
  };

  Eigen::Index size() const { return static_cast<Eigen::Index>(circuits.size()); }
  DofVector without_fixed_rows(DofVector vector) const;
  bool respond(const Solve &solve, std::vector<DofVector> &potentials, Eigen::MatrixXd &L) const;
  virtual Eigen::VectorXd linkages(const DofVector &x) const;
  [[noreturn]] void refuse_undetermined(const Circuit &circuit) const;
  /// Gives each coil its share of the circuits' currents.
  void share_currents();
  void balance_open_circuits();

  const Model &model;
  const Constraints &constraints;
  Gauge &gauge;
  WindingOf winding_of;
  ResistanceOf resistance_of;
  std::vector<double> &currents;
  bool &has_jump;
  LoadCorners corners;
  std::vector<Circuit> circuits;
  bool has_return_path = false;

  std::vector<DofVector> responses;
  Eigen::MatrixXd inductances;

  bool is_open = true;
  std::vector<double> given; ///< the currents by coil, without the circuits'
  Eigen::VectorXd drops, targets;
  Eigen::VectorXd own_currents, defects; ///< at the last `x`
  mutable Eigen::MatrixXd slopes;        ///< of the last Newton step; see CircuitTangent
};

} // namespace remanence::internal
