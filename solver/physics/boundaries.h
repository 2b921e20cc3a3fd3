// The conditions that fix the potential: on boundaries, on the axis, or failing those at one node.
// A fixed row has no equation, so this term comes last, and takes the reactions out of the
// residual.
#pragma once

#include "solver/formulation/space.h"
#include "solver/physics/gauge.h"
#include "solver/physics/term.h"

namespace remanence::internal {

template <int dim>
class Boundaries final : public Term {
public:
  Boundaries(const Space<dim> &space, const Constraints &constraints, Gauge &gauge)
      : space(space), constraints(constraints), gauge(gauge) {}

  void constrain(Constraints &open_constraints) override;
  void check(const Loads &loads, double time) const override;
  void begin_step(const TimeStep &step, DofVector &guess) override;
  bool add_residual(const DofVector &x, DofVector &r) override;
  /// What holds the fixed values is the source of an applied field.
  double source_size() const override { return reaction; }
  void add_surroundings(const DofVector &x, Surroundings &all) const override;

private:
  struct Applied {
    unsigned int dof;
    unsigned int boundary;
    dealii::Tensor<1, dim> potential_per_tesla;
  };
  /// A node at which an applied field meets another condition; `other` may be flux-parallel.
  struct Junction {
    Applied node;
    unsigned int other;
    Position position;
  };

  /// The conditions on each dof that fix it.
  std::multimap<unsigned int, unsigned int> conditions_by_dof() const;
  /// Collective; one rank has it. It is the same node on any number of ranks and any refinement.
  std::optional<unsigned int> gauge_dof() const;
  void check_net_current(const Loads &loads, double time) const;

  const Space<dim> &space;
  const Constraints &constraints;
  Gauge &gauge;
  std::vector<Applied> applied;
  std::vector<Junction> junctions;
  double reaction = 0;
  /// By boundary: the applied B, and this rank's reactions times their potential per tesla.
  std::vector<Position> applied_B;
  std::vector<dealii::Tensor<1, dim>> moments;
};

} // namespace remanence::internal
