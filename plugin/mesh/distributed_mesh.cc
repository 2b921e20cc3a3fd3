#include "plugin/mesh/distributed_mesh.h"

#include "plugin/collective.h"
#include "plugin/mesh/boundary_labels.h"
#include "plugin/mesh/mesh_checks.h"

#include <remanence/diagnostics.h>

#include <deal.II/base/mpi.h>
#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria_description.h>

#include <boost/serialization/map.hpp>

namespace remanence::internal {
namespace {

using Bulges = std::map<dealii::types::coarse_cell_id, std::vector<Bulge>>;

template <int dim>
void build_whole(const Mesh &mesh, const Model &model, dealii::Triangulation<dim> &whole) {
  const std::map<FaceKey, unsigned int> labels = label_faces(mesh, model);
  std::vector<dealii::Point<dim>> points(mesh.vertices.size());
  for (std::size_t v = 0; v < points.size(); ++v)
    for (int i = 0; i < dim; ++i)
      points[v][i] = mesh.vertices[v][i];

  const bool is_simplex = mesh.is_simplex(mesh.cells[0]);
  std::vector<dealii::CellData<dim>> cells(mesh.cells.size());
  for (std::size_t c = 0; c < cells.size(); ++c) {
    std::vector<unsigned int> &vertices = cells[c].vertices = mesh.cells[c].vertices;
    cells[c].material_id = mesh.cells[c].region;
    // Gmsh goes round a quadrilateral, and deal.II goes row by row.
    for (std::size_t first = 0; !is_simplex && first < vertices.size(); first += 4)
      std::swap(vertices[first + 2], vertices[first + 3]);
  }
  if (!is_simplex && dim == 2)
    dealii::GridTools::consistently_order_cells(cells);
  whole.create_triangulation(points, cells, dealii::SubCellData());

  for (const auto &face : whole.active_face_iterators()) {
    std::vector<unsigned int> vertices;
    for (const unsigned int v : face->vertex_indices())
      vertices.push_back(face->vertex_index(v));
    if (const auto found = labels.find(face_key(vertices)); found != labels.end())
      face->set_manifold_id(found->second);
  }
}

template <int dim>
void partition(const Model &model, const unsigned int n_ranks, dealii::Triangulation<dim> &whole) {
  if (n_ranks == 1)
    return;
  std::vector<unsigned int> weights;
  for (const auto &cell : whole.active_cell_iterators())
    weights.push_back(model.has_memory(cell->material_id()) ? 3 : 2);
  dealii::GridTools::partition_triangulation(n_ranks, weights, whole);
  std::set<unsigned int> ranks_with_cells;
  for (const auto &cell : whole.active_cell_iterators())
    ranks_with_cells.insert(cell->subdomain_id());
  if (ranks_with_cells.size() < n_ranks)
    throw InputError(model.place + ": the mesh has too few cells for " + std::to_string(n_ranks) +
                     " ranks; use fewer");
}

template <int dim>
Bulges bulges_of_rank(const Mesh &mesh, const dealii::Triangulation<dim> &whole,
                      const unsigned int rank) {
  Bulges bulges;
  for (const auto &cell : whole.active_cell_iterators())
    for (unsigned int a = 0; cell->subdomain_id() == rank && a < cell->n_vertices(); ++a)
      for (unsigned int b = 0; b < a; ++b) {
        const auto found =
            mesh.edge_midpoints.find(face_key({cell->vertex_index(a), cell->vertex_index(b)}));
        if (found == mesh.edge_midpoints.end())
          continue;
        Position offset{};
        for (int i = 0; i < dim; ++i)
          offset[i] = found->second[i] - (cell->vertex(a)[i] + cell->vertex(b)[i]) / 2;
        if (std::hypot(offset[0], offset[1], offset[2]) >
            1e-8 * cell->vertex(a).distance(cell->vertex(b)))
          bulges[cell->id().get_coarse_cell_id()].push_back({{a, b}, offset});
      }
  return bulges;
}

} // namespace

template <int dim>
DistributedMesh<dim>::DistributedMesh(const Mesh &mesh, const Model &model, MPI_Comm communicator) {
  namespace Description = dealii::TriangulationDescription;
  using Part = std::pair<Description::Description<dim, dim>, Bulges>;
  const unsigned int n_ranks = n_ranks_of(communicator);
  const bool is_root = rank_of(communicator) == 0;

  std::map<unsigned int, Part> parts;
  on_root(communicator, [&] {
    dealii::Triangulation<dim> whole;
    build_whole(mesh, model, whole);
    partition(model, n_ranks, whole);
    for (unsigned int rank = 0; rank < n_ranks; ++rank)
      parts[rank] = {Description::Utilities::create_description_from_triangulation(
                         whole, communicator, Description::Settings::default_setting, rank),
                     model.order > 1 ? bulges_of_rank(mesh, whole, rank) : Bulges()};
  });
  Part own = is_root ? std::move(parts.extract(0).mapped()) : Part();
  if (auto received = dealii::Utilities::MPI::some_to_some(communicator, parts); !is_root)
    own = std::move(received.at(0));
  own.first.comm = communicator;

  auto part =
      std::make_unique<dealii::parallel::fullydistributed::Triangulation<dim>>(communicator);
  part->create_triangulation(own.first);
  triangulation = std::move(part);
  bulges = std::move(own.second);
  is_simplex = triangulation->begin_active()->reference_cell().is_simplex();
  extent = reduce(communicator, MPI_MAX, is_root ? internal::extent(mesh) : 0.0);
}

template struct DistributedMesh<2>;
template struct DistributedMesh<3>;

} // namespace remanence::internal
