// A small block of two regions with a model to vary, and the solver's parts built on it.
#pragma once

#include "parallel/collective.h"
#include "solver/discretisation.h"
#include "solver/equations.h"
#include "solver/formulation/plane_cut.h"
#include "solver/mesh/mesh_checks.h"
#include "tests/support/catch.h"
#include "tests/support/materials.h"

namespace solver_tests {

using namespace remanence;
using namespace remanence::internal;

enum class Cells { simplices, boxes, hanging };

/// Four cells along each edge of the unit square or cube. Region 0 is the half at x < 1/2, and the
/// one boundary is all of the outside but an axis.
class Block {
public:
  Block(const Geometry geometry, const Cells cells, const unsigned int order) : cells(cells) {
    model.geometry = geometry;
    model.order = order;
    model.depth = geometry == Geometry::planar ? 0.3 : 1;
    model.regions = {{"iron", make_law(steel())}, {"air", load("air"), {}, true, true}};
    model.boundaries = {{"outside", 0, Boundary::Kind::flux_parallel}};
    if (cells == Cells::hanging)
      model.adaptivity = Adaptivity{};
    mesh.dim = geometry == Geometry::three_dimensional ? 3 : 2;
    mesh.regions = {{"iron", 1}, {"air", 2}};
    mesh.boundaries = {{"outside", 1}};
    mesh.dim == 2 ? add_square() : add_cube();
    // Round an axis, hanging nodes of first order are exact only on edges along r or z.
    if (geometry != Geometry::axisymmetric || cells != Cells::hanging)
      distort();
    repair_and_check(mesh, geometry == Geometry::axisymmetric);
    mesh.boundary_faces.emplace_back();
    for (const FaceKey &face : outer_faces(mesh))
      if (geometry != Geometry::axisymmetric ||
          mesh.vertices[face[0]][0] + mesh.vertices[face[1]][0] > 0)
        mesh.boundary_faces[0].push_back(face);
  }

  /// In 2D it fills a region.
  Coil &add_coil(const unsigned int region) {
    Coil &coil = model.coils.emplace_back();
    coil.leader = model.coils.size() - 1;
    coil.turns = 100;
    if (mesh.dim == 2)
      coil.forward = {region};
    else
      coil.shape = CoilShape{{0.5, 0.5, 0.5}, {0, 0, 1}, {1, 0, 0}, 0.2, 0.45, 0.6, {}};
    return coil;
  }

  Model model;
  Mesh mesh;
  Cells cells;

private:
  static constexpr unsigned int n = 4;

  void add_cell(const std::vector<unsigned int> &vertices) {
    const bool is_air = std::any_of(vertices.begin(), vertices.end(),
                                    [&](unsigned int v) { return mesh.vertices[v][0] > 0.6; });
    mesh.cells.push_back({vertices, is_air ? 1U : 0U});
  }

  void add_layer_of_vertices(const double z) {
    for (unsigned int j = 0; j <= n; ++j)
      for (unsigned int i = 0; i <= n; ++i)
        mesh.vertices.push_back({1.0 * i / n, 1.0 * j / n, z});
  }

  void add_square() {
    add_layer_of_vertices(0);
    for (unsigned int c = 0; c < n * n; ++c)
      if (const unsigned int v = c + c / n; cells == Cells::simplices) {
        add_cell({v, v + 1, v + n + 2});
        add_cell({v, v + n + 2, v + n + 1});
      } else {
        add_cell({v, v + 1, v + n + 2, v + n + 1});
      }
  }

  void add_cube() {
    if (cells == Cells::simplices) {
      const Lattice lattice(false, n);
      mesh.vertices = lattice.points;
      for (const auto &corners : lattice.tetrahedra)
        add_cell({corners.begin(), corners.end()});
      return;
    }
    for (unsigned int k = 0; k <= n; ++k)
      add_layer_of_vertices(1.0 * k / n);
    constexpr unsigned int layer = (n + 1) * (n + 1);
    for (unsigned int c = 0; c < n * n * n; ++c) {
      const unsigned int v = c % n + c / n % n * (n + 1) + c / (n * n) * layer, w = v + layer;
      add_cell({v, v + 1, v + n + 2, v + n + 1, w, w + 1, w + n + 2, w + n + 1});
    }
  }

  void distort() {
    double phase = 0;
    for (Position &vertex : mesh.vertices)
      for (int i = 0; i < mesh.dim; ++i)
        if (vertex[i] > 0 && vertex[i] < 1)
          vertex[i] += 0.03 * std::sin(phase += 2.4);
  }
};

template <int dim>
struct Assembled {
  explicit Assembled(const Block &block) : grid(block.mesh, block.model, MPI_COMM_WORLD) {
    if (block.cells == Cells::hanging) {
      for (const auto &cell : grid.mesh.triangulation->active_cell_iterators())
        if (cell->is_locally_owned() && cell->center().norm() < 0.7)
          cell->set_refine_flag();
      grid.history.prepare_for_mesh_change();
      grid.mesh.triangulation->execute_coarsening_and_refinement();
      grid.history.finish_mesh_change();
    }
    space = grid.make_space();
    equations.emplace(*space, grid.history, times);
  }

  PhaseTimes times;
  Discretisation<dim> grid;
  std::unique_ptr<Space<dim>> space;
  std::optional<Equations<dim>> equations;
};

} // namespace solver_tests
