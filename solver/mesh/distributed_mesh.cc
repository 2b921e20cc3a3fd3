#include "solver/mesh/distributed_mesh.h"

#include "parallel/cell_weight.h"
#include "parallel/collective.h"
#include "parallel/lineage.h"
#include "solver/mesh/partition.h"
#include "solver/mesh/parts/parcels.h"
#include "solver/mesh/read_mesh.h"

#include <remanence/diagnostics.h>

#include <deal.II/base/mpi.h>
#include <deal.II/base/utilities.h>
#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria_description.h>

#include <boost/serialization/map.hpp>
#include <fmt/format.h>
#include <sc.h>

namespace remanence::internal {
namespace {

using Bulges = std::map<std::size_t, std::vector<Bulge>>;
template <int dim>
using Part = std::pair<dealii::TriangulationDescription::Description<dim, dim>, Bulges>;

/// Every rank of a forest holds all of its roots. This also keeps their broadcast below 2 GiB.
constexpr std::size_t max_roots = 1'000'000;

/// The whole mesh, or a part with its ghosts, as if that were the whole.
template <int dim>
void build_whole(const Mesh &mesh, const FaceLabels &labels, dealii::Triangulation<dim> &whole) {
  std::vector<dealii::Point<dim>> points(mesh.vertices.size());
  for (std::size_t v = 0; v < points.size(); ++v)
    for (int i = 0; i < dim; ++i)
      points[v][i] = mesh.vertices[v][i];

  const bool is_simplex = mesh.is_simplex(mesh.cells[0]);
  std::vector<dealii::CellData<dim>> cells(mesh.cells.size());
  for (std::size_t c = 0; c < cells.size(); ++c) {
    auto &vertices = cells[c].vertices;
    vertices.assign(mesh.cells[c].vertices.begin(), mesh.cells[c].vertices.end());
    cells[c].material_id = mesh.cells[c].region;
    // Gmsh goes round a quadrilateral, and deal.II goes row by row.
    for (std::size_t first = 0; !is_simplex && first < vertices.size(); first += 4)
      std::swap(vertices[first + 2], vertices[first + 3]);
  }
  if (!is_simplex && dim == 2 && !mesh.is_part)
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
          bulges[mesh.is_part ? mesh.cells[cell->index()].number : cell->index()].push_back(
              {{a, b}, offset});
      }
  return bulges;
}

void check_adaptable(const Mesh &mesh, const Adaptivity &adaptivity) {
  if (mesh.is_simplex(mesh.cells[0]))
    throw InputError(
        fmt::format("{}: {} has {}, which p4est cannot refine; mesh it with {} alone (in Gmsh, set "
                    "Mesh.SubdivisionAlgorithm = {}), or remove [adapt]",
                    adaptivity.place, mesh.name, mesh.dim == 2 ? "triangles" : "tetrahedra",
                    mesh.dim == 2 ? "quadrilaterals" : "hexahedra", mesh.dim - 1));
  if (mesh.cells.size() > max_roots)
    throw InputError(fmt::format("{}: {} has more than {} cells, the limit for a mesh that adapts; "
                                 "coarsen it, and raise adapt.min_level",
                                 adaptivity.place, mesh.name, max_roots));
  if (const std::size_t n_cells = mesh.cells.size() << (mesh.dim * adaptivity.min_level);
      n_cells > adaptivity.max_cells)
    throw InputError(
        fmt::format("{}: the run would start with {} cells, more than max_cells; raise "
                    "that, or lower min_level",
                    adaptivity.place, n_cells));
}

template <int dim>
Part<dim> part_of_rank(const Mesh &mesh, const dealii::Triangulation<dim> &whole,
                       const Model &model, const unsigned int rank, MPI_Comm communicator) {
  namespace Description = dealii::TriangulationDescription;
  return {Description::Utilities::create_description_from_triangulation(
              whole, communicator, Description::Settings::default_setting, rank),
          model.order > 1 ? bulges_of_rank(mesh, whole, rank) : Bulges()};
}

/// Rank 0 cuts the mesh, and sends a part to each of the first `n_parts` ranks.
template <int dim>
Part<dim> cut(const Mesh &mesh, const FaceLabels &labels, const Model &model,
              const unsigned int n_parts, MPI_Comm communicator) {
  Part<dim> own;
  Parcels<char> parcels(n_ranks_of(communicator));
  on_root(communicator, [&] {
    if (model.adaptivity)
      check_adaptable(mesh, *model.adaptivity);
    dealii::Triangulation<dim> whole;
    build_whole(mesh, labels, whole);
    partition(model, n_parts, whole);
    own = part_of_rank(mesh, whole, model, 0, communicator);
    for (unsigned int rank = 1; rank < n_parts; ++rank)
      parcels[rank] =
          dealii::Utilities::pack(part_of_rank(mesh, whole, model, rank, communicator), false);
  });
  if (const auto received = deliver(communicator, std::move(parcels)); !received[0].empty())
    own = dealii::Utilities::unpack<Part<dim>>(received[0], false);
  return own;
}

/// The part that this rank has read, with the cells' numbers in the whole mesh as their ids.
template <int dim>
Part<dim> adopt(const Mesh &mesh, const FaceLabels &labels, const Model &model,
                MPI_Comm communicator) {
  const int rank = rank_of(communicator);
  dealii::Triangulation<dim> held;
  build_whole(mesh, labels, held);
  for (const auto &cell : held.active_cell_iterators()) {
    const MeshCell &as_read = mesh.cells[cell->index()];
    cell->set_subdomain_id(as_read.is_ghost() ? as_read.ghost_of : rank);
  }
  Part<dim> own = part_of_rank(mesh, held, model, rank, communicator);
  for (auto &id : own.first.coarse_cell_index_to_coarse_cell_id)
    id = mesh.cells[id].number;
  for (auto &info : own.first.cell_infos[0]) {
    const std::size_t number = mesh.cells[dealii::CellId(info.id).get_coarse_cell_id()].number;
    info.id = dealii::CellId(number, std::vector<std::uint8_t>()).template to_binary<dim>();
  }
  return own;
}

template <int dim>
auto grow_forest(const Part<dim> &roots, const Model &model, MPI_Comm communicator) {
  dealii::Triangulation<dim> whole;
  whole.create_triangulation(roots.first);
  for (unsigned int label = 0; label < model.boundaries.size(); ++label)
    whole.set_manifold(label, dealii::FlatManifold<dim>());
  sc_set_log_defaults(nullptr, nullptr, SC_LP_SILENT); // or p4est narrates on standard output
  auto forest = std::make_unique<dealii::parallel::distributed::Triangulation<dim>>(communicator);
  forest->copy_triangulation(whole);
  forest->signals.weight.connect([&model](const auto &cell, const auto /*status*/) {
    return cell_weight(model.regions[cell->material_id()].law->cost());
  });
  forest->repartition();
  forest->refine_global(model.adaptivity->min_level);
  return forest;
}

} // namespace

template <int dim>
DistributedMesh<dim>::DistributedMesh(const Mesh &mesh, const FaceLabels &labels,
                                      const Model &model, MPI_Comm communicator)
    : communicator(communicator), name(mesh.name), is_forest(model.adaptivity.has_value()),
      extent(internal::extent(mesh, communicator)) {
  Part<dim> own = mesh.is_part ? adopt<dim>(mesh, labels, model, communicator)
                               : cut<dim>(mesh, labels, model,
                                          is_forest ? 1 : n_ranks_of(communicator), communicator);
  if (is_forest) {
    own = dealii::Utilities::MPI::broadcast(communicator, own);
    own.first.comm = MPI_COMM_SELF;
    triangulation = grow_forest<dim>(own, model, communicator);
  } else {
    own.first.comm = communicator;
    order_for_cache(own.first);
    triangulation =
        std::make_unique<dealii::parallel::fullydistributed::Triangulation<dim>>(communicator);
    triangulation->create_triangulation(own.first);
  }
  bulges = std::move(own.second);
  is_simplex = triangulation->begin_active()->reference_cell().is_simplex();
}

template <int dim>
typename DistributedMesh<dim>::Origin DistributedMesh<dim>::origin_of(
    const typename dealii::Triangulation<dim>::cell_iterator &cell) const {
  return descend_to(
      cell,
      [](const auto &coarse, std::uint64_t number) {
        return Origin{coarse, number, {}, 1};
      },
      [](Origin origin, const unsigned int child) {
        origin.scale /= 2;
        origin.corner = origin.unit_point(dealii::GeometryInfo<dim>::unit_cell_vertex(child));
        return origin;
      });
}

template struct DistributedMesh<2>;
template struct DistributedMesh<3>;

} // namespace remanence::internal
