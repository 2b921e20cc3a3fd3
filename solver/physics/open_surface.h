// The circle or sphere on which a model is open, and the planes of symmetry that cut it.
#pragma once

#include "solver/formulation/space.h"

namespace remanence::internal {

template <int dim>
class OpenSurface {
public:
  using Point = dealii::Point<dim>;

  /// One of this rank's open faces, with its share of M and K (see exterior.h), row by row.
  struct Face {
    std::size_t cell;
    std::vector<unsigned int> nodes; ///< among the cell's
    std::vector<double> mass, stiffness;
  };

  /// Collective. Throws InputError on all ranks if free space cannot lie beyond the boundary.
  explicit OpenSurface(const Space<dim> &space);

  /// Throws InputError if this field lacks the model's symmetry.
  void check_symmetry(const Point &B, double time) const;

  /// The c of exterior.h.
  double growth() const;

  const Boundary &boundary; ///< the first that is open
  Point centre;
  double radius = 0;
  std::vector<Face> faces;

private:
  struct Mirror {
    dealii::Tensor<1, dim> normal;
    Boundary::Kind kind;
    Point position;
  };

  /// Calls `visit(cell, face number, its condition or null, its corners in the mesh as read)` for
  /// this rank's faces that have a condition or no neighbour.
  template <typename Visit>
  void for_each_face(const Visit &visit) const;
  void fit_sphere();
  void check_open_face(std::size_t cell, const std::vector<Point> &corners) const;
  void note_other_face(const Boundary *condition, const std::vector<Point> &corners);
  void check_coils() const;
  Face integrate(std::size_t cell, unsigned int number) const;
  void add_point(const typename Element<dim>::Shapes &shapes,
                 const std::array<dealii::Tensor<1, dim>, dim - 1> &edges, double weight,
                 Face &face) const;
  [[noreturn]] void fail(const std::string &cause_and_remedy) const;

  const Space<dim> &space;
  std::vector<Mirror> mirrors; ///< those that this rank's cells have
};

} // namespace remanence::internal
