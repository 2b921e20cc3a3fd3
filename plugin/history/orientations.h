// How far each of a run of points has turned.
//
// A law works in the axes that its body had at the start, so fields are turned on the way in and
// out. That needs no knowledge of the state, and takes a material's own axes along.
#pragma once

#include <remanence/law.h>

#include <array>
#include <vector>

namespace remanence::internal {

class Orientations {
public:
  /// Takes the body's components to the mesh's, row by row, in its first n * n entries.
  using Rotation = std::array<double, 9>;

  Orientations(unsigned int n_components, std::size_t n_points)
      : n(n_components), n_points(n_points) {}

  /// Until then they take no room.
  bool have_turned() const { return !rotations.empty(); }
  void clear() { rotations.clear(); }

  Rotation get(std::size_t point) const;
  void set(std::size_t point, const double *rotation);
  /// Follows the point's rotation by this one.
  void turn(std::size_t point, const Rotation &rotation);

  /// For a batch that starts at `first_point`: points its field to a turned copy in `scratch`.
  void to_body(std::size_t first_point, Batch &batch, std::vector<double> &scratch) const;
  /// Turns its conjugate and its tangent back.
  void to_mesh(std::size_t first_point, const Batch &batch) const;

private:
  Rotation identity() const;
  Rotation product(const Rotation &left, const Rotation &right) const;
  Rotation transposed(const Rotation &matrix) const;

  std::size_t n, n_points;
  std::vector<double> rotations; ///< point by point
};

} // namespace remanence::internal
