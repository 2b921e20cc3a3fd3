#include "solver/mesh/read_mesh.h"

#include "parallel/collective.h"
#include "solver/mesh/gmsh_reader.h"
#include "solver/mesh/mesh_checks.h"

namespace remanence::internal {
namespace {

void broadcast_groups(MPI_Comm communicator, std::vector<PhysicalGroup> &groups) {
  int size = static_cast<int>(groups.size());
  MPI_Bcast(&size, 1, MPI_INT, 0, communicator);
  groups.resize(size);
  for (PhysicalGroup &group : groups) {
    broadcast(communicator, group.name);
    MPI_Bcast(&group.number, 1, MPI_INT, 0, communicator);
  }
}

} // namespace

Mesh read_mesh(const MeshSource &source, const MeshUse &use, MPI_Comm communicator) {
  Mesh mesh;
  on_root(communicator, [&] {
    mesh = read_with_gmsh(source, use);
    repair_and_check(mesh, use.has_axis);
  });
  mesh.name = source.file.string();
  mesh.dim = source.dim;
  broadcast_groups(communicator, mesh.regions);
  broadcast_groups(communicator, mesh.boundaries);
  mesh.origins.resize(mesh.regions.size());
  for (RegionOrigin &origin : mesh.origins) {
    MPI_Bcast(&origin.entity, 1, MPI_INT, 0, communicator);
    broadcast_groups(communicator, origin.groups);
  }
  return mesh;
}

double extent(const Mesh &mesh, MPI_Comm communicator) {
  return reduce(communicator, MPI_MAX, rank_of(communicator) == 0 ? extent(mesh) : 0.0);
}

} // namespace remanence::internal
