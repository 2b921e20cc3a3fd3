// Steers Newton's method round a saturation knee, where a tangent is true over a tiny range only.
//
// A linear solve leaves two estimates at each point: the law's answer to the new field, and the
// conjugate that the tangent expected, which balances the sources. The first is right where the
// surroundings set the field, and the second where they set the conjugate. Where the two differ
// widely, the next solve takes the law's chord between them, which is exact at both extremes.
// The residual stays as it is, and so does the solution.
#pragma once

#include "solver/physics/materials.h"

namespace remanence::internal {

template <int dim>
class Chords {
public:
  Chords(const Space<dim> &space, const Constraints &constraints, Materials<dim> &materials)
      : space(space), constraints(constraints), materials(materials) {}

  /// Collective. Notes what the last residual's tangents expect after the step from x to x - d.
  void expect(const DofVector &d);
  void forget() { expected.clear(); }
  /// Puts chords in place of the last residual's tangents, if anything is expected.
  void draw();

private:
  using Field = dealii::Tensor<1, dim>;

  using Fields = dealii::ArrayView<const Field>;

  void draw_in(std::size_t cell, const Fields &wanted, Response<dim> &response);
  bool is_far_off(std::size_t cell, std::size_t q, const Field &wanted) const;

  const Space<dim> &space;
  const Constraints &constraints;
  Materials<dim> &materials;
  PointField<dim> expected; ///< in the nonlinear cells
};

} // namespace remanence::internal
