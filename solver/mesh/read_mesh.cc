#include "solver/mesh/read_mesh.h"

#include "parallel/collective.h"
#include "solver/mesh/gmsh_reader.h"
#include "solver/mesh/mesh_checks.h"
#include "solver/mesh/parts/mpi_shield.h"
#include "solver/mesh/parts/part_files.h"
#include "solver/mesh/parts/read_part.h"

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
  const MpiShield shield;
  if (source.n_parts > 1)
    return read_part(source, use, communicator);
  Mesh mesh;
  on_root(communicator, [&] {
    check_not_in_parts(source);
    mesh = read_with_gmsh(source, use);
    (use.has_rotor ? repair : repair_and_check)(mesh, use.has_axis);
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
  return extent(box_round_all(mesh, communicator));
}

void on_holders(const Mesh &mesh, MPI_Comm communicator,
                const std::function<void(MPI_Comm)> &work) {
  if (mesh.is_part)
    work(communicator);
  else
    on_root(communicator, [&] { work(MPI_COMM_SELF); });
}

} // namespace remanence::internal
