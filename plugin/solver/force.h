// Force and torque by virtual work. A weight g is 1 on the body and falls to 0 across the layer of
// air cells round it in the mesh as read; the force is minus the integral of Maxwell's stress times
// grad(g).
#pragma once

#include "plugin/solver/field_equations.h"
#include "plugin/solver/solver.h"

namespace remanence::internal {

template <int dim>
class Force {
public:
  /// Collective; throws InputError on all ranks unless air surrounds the body.
  Force(const Space<dim> &space, const Body &body);

  /// Collective.
  Wrench operator()(const FieldEquations<dim> &equations) const;

private:
  struct ShellPoint {
    std::size_t cell, q;
    dealii::Tensor<1, dim> weighted_gradient;
    dealii::Point<3> arm;
  };

  const Space<dim> &space;
  std::vector<ShellPoint> shell;
};

} // namespace remanence::internal
