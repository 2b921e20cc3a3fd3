// Newton's method with the roles turned round, for steps on which the usual one stalls.
//
// Where the conjugate G all but jumps with the field F, as a square loop's B does with H, the law
// is smooth the other way. So G at every point becomes the unknown, and the potential a multiplier:
//
//   F_law(G) = F(u)  at every point,        integral of G . g_i dV = load_i
//
// A linear solve with the laws' tangents at G gives a G that balances the loads. So does every G
// between two such, and a search among them descends the complementary energy, if there is one.
// The matrix is the usual one, and so is the solution. This way crawls at a saturation knee, which
// the usual one crosses well, so it gives up early.
#pragma once

#include "solver/equations.h"

namespace remanence::internal {

/// Every call is collective.
template <int dim>
class ConjugateNewton {
public:
  ConjugateNewton(Equations<dim> &equations, std::function<double()> residual_scale)
      : equations(equations), materials(equations.materials), space(equations.space),
        residual_scale(std::move(residual_scale)) {}

  /// From the last residual, which was at `start`. If it succeeds the solution is start - d, and
  /// the materials stay linearised there. If not, the last residual is as it was.
  bool solve(const DofVector &start, DofVector &d);

  unsigned int n_solves = 0;

private:
  using Field = dealii::Tensor<1, dim>;

  bool iterate(DofVector &x);
  PointField<dim> collect(Field (Materials<dim>::*field)(std::size_t, std::size_t) const) const;
  /// Moves the conjugates towards those of the last residual, and returns the share of the way.
  std::optional<double> search();
  /// The size of the residual that the points' disagreements would give if none cancelled.
  double mismatch() const;

  Equations<dim> &equations;
  Materials<dim> &materials;
  const Space<dim> &space;
  std::function<double()> residual_scale;
  PointField<dim> conjugates;
};

} // namespace remanence::internal
