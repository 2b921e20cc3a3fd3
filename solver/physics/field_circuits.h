// Voltage-driven circuits whose coils add a field, as in 3D. With D and `target` from
// circuit_equation.h, each has the equation
//
//   integral of B . T dV + D i = target
//
// The current stands inside the materials' laws, so it cannot be eliminated as in circuits.h. It is
// an unknown of its own, in ampere-turns like phi, and its row is the equation over the turns, a
// flux like the other rows. The sparse matrix leaves these rows out; `newton_step` borders it.
#pragma once

#include "solver/physics/circuits.h"
#include "solver/physics/series_response.h"

namespace remanence::internal {

template <int dim>
class FieldCircuits final : public Circuits {
public:
  FieldCircuits(const Space<dim> &space, const Constraints &constraints, Gauge &gauge,
                WindingOf winding_of, ResistanceOf resistance_of, bool &has_jump,
                Materials<dim> &materials, Coils<dim> &coils)
      : Circuits(space.model, constraints, gauge, std::move(winding_of), std::move(resistance_of),
                 coils.currents, has_jump),
        space(space), materials(materials), coils(coils) {}

  void constrain(Constraints &open_constraints) override;
  void set_up() override;
  void start(const Solve &solve) override;
  /// It comes after the boundaries, which would clear its rows.
  bool add_residual(const DofVector &x, DofVector &r) override;
  double source_size() const override;
  bool newton_step(const DofVector &r, const Solve &solve, DofVector &d) const override;

private:
  Eigen::VectorXd linkages(const DofVector & /*x*/) const override { return last_linkages; }
  Eigen::VectorXd own_entries(const DofVector &vector) const;
  void set_own_entries(const Eigen::VectorXd &values, DofVector &vector) const;

  const Space<dim> &space;
  Materials<dim> &materials;
  const Coils<dim> &coils;
  std::vector<std::size_t> leaders;
  Eigen::VectorXd turns, last_linkages;
};

} // namespace remanence::internal
