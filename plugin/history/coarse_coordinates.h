// Where a cell lies in the unit cell of its coarse ancestor. That follows from its descent alone,
// so it stays the same when the mesh moves.
#pragma once

#include <deal.II/base/geometry_info.h>
#include <deal.II/grid/tria.h>

#include <vector>

namespace remanence::internal {

template <int dim>
class CoarseCoordinates {
public:
  using Cell = typename dealii::Triangulation<dim>::cell_iterator;
  using Point = dealii::Point<dim>;

  explicit CoarseCoordinates(const Cell &cell) : cell(cell) {
    if (cell->level() == 0) {
      for (const unsigned int v : cell->vertex_indices())
        corners.push_back(unit_vertex(v));
      return;
    }
    const CoarseCoordinates parent(cell->parent());
    unsigned int child = 0;
    while (parent.cell->child(child) != cell)
      ++child;
    for (const unsigned int v : cell->vertex_indices())
      corners.push_back(cell->reference_cell().is_hyper_cube()
                            ? parent.of(Cube::child_to_cell_coordinates(
                                  unit_vertex(v), child, parent.cell->refinement_case()))
                            : parent.of_vertex(cell->vertex_index(v)));
  }

  Point of(const Point &unit_point) const {
    Point place;
    for (const unsigned int v : cell->vertex_indices())
      place += cell->reference_cell().d_linear_shape_function(unit_point, v) * corners[v];
    return place;
  }

  /// Takes a difference of these coordinates to the cell's own. The map is affine.
  dealii::Tensor<2, dim> to_unit() const {
    dealii::Tensor<2, dim> columns;
    for (int j = 0; j < dim; ++j)
      columns[j] = of(Point::unit_vector(j)) - of(Point());
    return invert(transpose(columns));
  }

private:
  using Cube = dealii::GeometryInfo<dim>;

  Point unit_vertex(const unsigned int v) const {
    if (cell->reference_cell().is_hyper_cube())
      return Cube::unit_cell_vertex(v);
    if (cell->n_vertices() == 5) // a pyramid, whose apex is above the middle of its base
      return v < 4 ? Point(2 * Cube::unit_cell_vertex(v) - Cube::unit_cell_vertex(3))
                   : Point::unit_vector(dim - 1);
    // A simplex, or a wedge, whose top is its base again.
    const Point own = v == 0 ? Point() : Point::unit_vector((v - 1) % dim);
    return v > dim ? own + Point::unit_vector(dim - 1) : own;
  }

  /// A child's vertex: one of this cell's, or the middle of an edge or of a four-sided face.
  Point of_vertex(const unsigned int index) const {
    for (const unsigned int v : cell->vertex_indices())
      if (cell->vertex_index(v) == index)
        return corners[v];
    for (const unsigned int l : cell->line_indices())
      if (cell->line(l)->child(0)->vertex_index(1) == index)
        return middle_of(cell->line(l));
    for (const unsigned int f : cell->face_indices())
      for (const unsigned int v : cell->face(f)->child(0)->vertex_indices())
        if (cell->face(f)->child(0)->vertex_index(v) == index)
          return middle_of(cell->face(f));
    return middle_of(cell);
  }

  template <typename Part>
  Point middle_of(const Part &part) const {
    Point sum;
    for (const unsigned int v : part->vertex_indices())
      sum += of_vertex(part->vertex_index(v));
    return sum / static_cast<double>(part->n_vertices());
  }

  Cell cell;
  std::vector<Point> corners;
};

} // namespace remanence::internal
