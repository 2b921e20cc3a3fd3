// Where a rectangle cuts one cell of a 3D mesh.
#pragma once

#include "material/core/small_vector.h"
#include "solver/model.h"

namespace remanence::internal {

/// A reference cell divided into equal tetrahedra, which follow a curved cell when they are mapped.
struct Lattice {
  Lattice(bool is_simplex, int n_divisions);

  std::vector<Position> points;
  std::vector<std::array<std::size_t, 4>> tetrahedra;
};

struct Cut {
  double area = 0;
  Vector<3> moment; ///< the integral of the reference coordinates over that area
};

/// A rectangle that is normal to an axis.
class Rectangle {
public:
  /// A point within `tolerance` of its plane lies in it.
  Rectangle(const Span &corners, double tolerance);

  int normal = 0;

  double area() const;
  double height_of(const Position &point) const;
  bool meets(const Position &box_low, const Position &box_high) const;

  /// `mapped` are the lattice's points in the cell. A face in the plane counts for `face_share`.
  Cut cut(const Lattice &lattice, const std::vector<Position> &mapped, double face_share) const;

private:
  Position low, high;
  double tolerance;
};

} // namespace remanence::internal
