// Eddy currents in solid regions. With phi the flux that a filament links (see conduction.h), and U
// the voltage between the ends of its piece, the current is e dG, where e = U - d(phi)/dt:
//
//   integral of H . g_i dV = integral of e phi_i dG + the load of stranded coils
//
// U is zero where a piece is shorted. Any other has a net current I, zero unless it is a coil's:
//
//   U = I / G + the mean of d(phi)/dt over dG
//
// The first part is a direct current's spread, and is the coil's winding and resistance, so that
// coils and circuits treat it as any other. This term is the rest, which carries no net current.
// Its mean is not sparse, and enters Newton's step by Woodbury's identity.
//
// d(phi)/dt is the circuits' backward difference, and like theirs of first order across a jump.
// Both then stay so while the field settles too fast for the steps, where second order would ring.
// The difference follows each unknown, and so holds in whatever frame the cells are at rest.
#pragma once

#include "solver/physics/backward_difference.h"
#include "solver/physics/conductor_pieces.h"
#include "solver/physics/gauge.h"
#include "solver/physics/term.h"

namespace remanence::internal {

template <int dim>
class Conductors final : public Term {
public:
  /// `currents` is by coil. As a step begins, `has_jump` takes whether an earlier jump is still
  /// settling, and the circuits then add any new one.
  Conductors(const Space<dim> &space, const Constraints &constraints, const Gauge &gauge,
             const std::vector<double> &currents, bool &has_jump);

  void set_up() override;
  void check(const Loads &loads, double time) const override;
  void begin_step(const TimeStep &step, DofVector &guess) override;
  bool add_residual(const DofVector &x, DofVector &r) override;
  void add_tangent(LinearSystem &system) const override;
  double solve_tolerance(double wanted) const override;
  bool newton_step(const DofVector &r, const Solve &solve, DofVector &d) const override;
  bool commit(const TimeStep &step, const DofVector &x) override;
  void save(CheckpointNotes &notes) const override;
  void restore(const CheckpointNotes &notes) override;
  std::vector<DofVector *> vectors() override;

  /// What a cell did in a step.
  struct Activity {
    double loss; ///< in J
    /// The integral of (de/dt)^2 dG over the step. Nothing across a jump, where it has no meaning.
    std::optional<double> unrest;
  };

  /// The rest describes the last step that was committed.

  /// One for each of `conduction.cells`. It is not restored.
  const std::vector<Activity> &activity() const { return activities; }
  /// e, at the nodes of a cell that conducts.
  std::vector<double> voltages(std::size_t cell) const { return voltages_in(cell, rate, ends); }
  /// At the quadrature points of any cell. It leaves out the coils' own current density.
  PointField<3> eddy_current_density(std::size_t cell) const;
  /// By coil, between the ends of its solid sides. Empty if no region conducts.
  std::vector<double> coil_voltages() const;

  const Conduction<dim> conduction;

private:
  /// U of each piece, in its two parts.
  struct EndVoltages {
    std::vector<double> induced, resistive;
  };

  bool is_absent() const { return pieces.size == 0; }
  void require_free_return() const;
  void find_cut_regions();
  BackwardDifference difference() const;
  void find_rate(const DofVector &x, DofVector &result) const;
  /// Collective. By piece, the mean of phi for this complete vector; zero for one that is shorted.
  std::vector<double> mean_fluxes(const DofVector &whole) const;
  std::vector<double> resistive_voltages() const;
  std::vector<double> voltages_in(std::size_t cell, const DofVector &rates,
                                  const std::vector<double> &end_voltages) const;
  std::vector<double> voltages_in(std::size_t cell, const DofVector &rates,
                                  const EndVoltages &end_voltages) const;
  bool find_responses(const Solve &solve) const;
  void note_activity(const DofVector &new_rate, const EndVoltages &new_ends);

  const Space<dim> &space;
  const Constraints &constraints;
  const Gauge &gauge;
  const std::vector<double> &currents;
  bool &has_jump;
  ConductorPieces pieces;
  std::vector<double> conductances; ///< of the pieces whose U is unknown, which come first
  /// By region: 1 if a plane of symmetry may cut it, and nothing says where its current returns.
  std::vector<double> is_cut;

  double duration = quasi_static, last_duration = quasi_static;
  bool is_settling = false;
  /// Of the last step: the potential, its rise, and its rate at the end, which is complete.
  DofVector potential, rise, rate;
  EndVoltages ends;
  std::vector<Activity> activities;

  /// What the sparse tangent makes of one ampere in each piece: the potentials, and their means.
  mutable std::vector<DofVector> responses;
  mutable std::vector<std::vector<double>> inductances;
  mutable double span_of_responses = 0;
  /// The least share of a piece's resistance that its inductance has left in Woodbury's matrix.
  mutable double cancellation = 1e-4;
};

} // namespace remanence::internal
