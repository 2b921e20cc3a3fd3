// In 3D, H = T - grad(phi), where curl T is the current density. For a coil, T points along the
// axis, is uniform in its bore, and falls linearly to zero across the winding.
#pragma once

#include "material/core/small_vector.h"
#include "solver/model.h"

namespace remanence::internal {

class Winding {
public:
  explicit Winding(const Coil &coil);

  /// Of T, for one ampere, along a straight line.
  double integral(const Position &from, const Position &to) const;

  /// The share of the turns that go round a point, at any height.
  double enclosed(const Position &point) const;
  /// The point along the coil's x axis, its y axis and its own axis, from its centre.
  Vector<3> local(const Position &point) const;

private:
  double enclosed_at(const Vector<3> &local_point) const;

  CoilShape shape;
  double turns;
  Matrix<3> axes;
};

} // namespace remanence::internal
