#include "solver/mesh/parts/read_part.h"

#include "solver/mesh/mesh_checks.h"
#include "solver/mesh/parts/cell_order.h"
#include "solver/mesh/parts/part_joints.h"
#include "solver/mesh/parts/share.h"
#include "solver/mesh/split_cells.h"
#include "solver/mesh/straighten.h"

namespace remanence::internal {
namespace {

std::size_t total(MPI_Comm communicator, const std::size_t count) {
  return static_cast<std::size_t>(reduce(communicator, MPI_SUM, static_cast<double>(count)));
}

void split_if_mixed(MeshPart &part, const double extent) {
  Mesh &mesh = part.mesh;
  ShapeCounts counts = count_shapes(mesh);
  for (std::size_t *count : {&counts.simplices, &counts.boxes, &counts.others})
    *count = total(part.communicator, *count);
  if (!needs_splitting(mesh, counts))
    return;
  std::vector<FaceKey> edges;
  for (const MeshCell &cell : mesh.cells)
    for (const unsigned int a : cell.vertices)
      for (const unsigned int b : cell.vertices)
        if (mesh.dim == 3 && mesh.is_simplex(cell) && a < b && part.is_shared(a) &&
            part.is_shared(b))
          edges.push_back(edge_key(a, b));
  edges = part.share_edges(edges);
  on_all_ranks(part.communicator, [&] { split_cells(mesh, extent, edges); });
  // A quadrilateral that is left belongs to another rank, whose halves of it come with the ghosts.
  for (std::vector<FaceKey> &faces : mesh.boundary_faces)
    faces.erase(std::remove_if(faces.begin(), faces.end(),
                               [](const FaceKey &face) { return face[3] != no_vertex; }),
                faces.end());
}

/// An edge that one rank straightens is straight for all, and may then fold a cell of another.
void straighten_together(MeshPart &part, const bool has_axis) {
  Mesh &mesh = part.mesh;
  Straightened all;
  for (bool is_due = true; on_any_rank(part.communicator, is_due);) {
    std::vector<FaceKey> curved, straightened;
    for (const auto &[edge, middle] : mesh.edge_midpoints)
      if (part.is_shared(edge[0]) && part.is_shared(edge[1]))
        curved.push_back(edge);
    const Straightened more = straighten_folded_cells(mesh, has_axis);
    all = {all.n_cells + more.n_cells, all.n_cells > 0 ? all.first_place : more.first_place};
    std::copy_if(curved.begin(), curved.end(), std::back_inserter(straightened),
                 [&](const FaceKey &edge) { return mesh.edge_midpoints.count(edge) == 0; });
    is_due = false;
    for (const FaceKey &edge : part.share_edges(straightened))
      is_due = mesh.edge_midpoints.erase(edge) != 0 || is_due;
  }
  warn_of(mesh, {total(part.communicator, all.n_cells),
                 text_of_largest(part.communicator, all.n_cells > 0 ? 1 : 0, all.first_place)});
}

} // namespace

Mesh read_part(const MeshSource &source, const MeshUse &use, MPI_Comm communicator) {
  MeshPart part(read_share(source, use, communicator), communicator);
  Mesh &mesh = part.mesh;
  const std::size_t n_as_read = mesh.cells.size();
  const Box box = box_round_all(mesh, communicator);
  on_all_ranks(communicator, [&] { check_coordinates(mesh, box.lower[2], extent(box)); });
  split_if_mixed(part, extent(box));
  on_all_ranks(communicator, [&] { orient_cells(mesh); });
  straighten_together(part, use.has_axis);
  number_cells(mesh, n_as_read, communicator);
  part.add_ghosts();
  check_parts_joined(part);
  if (mesh.dim == 2 && !mesh.is_simplex(mesh.cells[0]))
    turn_quadrilaterals(part);
  return std::move(mesh);
}

Box box_round_all(const Mesh &mesh, MPI_Comm communicator) {
  Box box = box_round(mesh);
  for (std::size_t i = 0; i < box.lower.size(); ++i) {
    box.lower[i] = reduce(communicator, MPI_MIN, box.lower[i]);
    box.upper[i] = reduce(communicator, MPI_MAX, box.upper[i]);
  }
  return box;
}

} // namespace remanence::internal
