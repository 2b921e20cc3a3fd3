#include "plugin/mesh/mesh.h"

#include "plugin/collective.h"
#include "plugin/mesh/gmsh_reader.h"
#include "plugin/mesh/mesh_checks.h"

#include <fmt/format.h>

#include <algorithm>

namespace remanence::internal {
namespace {

void broadcast(MPI_Comm communicator, std::vector<PhysicalGroup> &groups) {
  int size = static_cast<int>(groups.size());
  MPI_Bcast(&size, 1, MPI_INT, 0, communicator);
  groups.resize(size);
  for (PhysicalGroup &group : groups) {
    internal::broadcast(communicator, group.name);
    MPI_Bcast(&group.number, 1, MPI_INT, 0, communicator);
  }
}

} // namespace

FaceKey face_key(const std::vector<unsigned int> &vertices) {
  FaceKey key{no_vertex, no_vertex, no_vertex, no_vertex};
  std::copy_n(vertices.begin(), std::min(vertices.size(), key.size()), key.begin());
  std::sort(key.begin(), key.end());
  return key;
}

std::vector<FaceKey> Mesh::faces(const MeshCell &cell) const {
  const std::vector<unsigned int> &v = cell.vertices;
  std::vector<FaceKey> result;
  for (std::size_t i = 0; i < std::min<std::size_t>(v.size(), 4); ++i)
    if (dim == 2)
      result.push_back(face_key({v[i], v[(i + 1) % v.size()]}));
    else if (is_simplex(cell))
      result.push_back(face_key({v[i], v[(i + 1) % 4], v[(i + 2) % 4]}));
    else
      result.push_back(face_key({v[i], v[(i + 1) % 4], v[i + 4], v[(i + 1) % 4 + 4]}));
  if (v.size() == 8)
    result.insert(result.end(),
                  {face_key({v[0], v[1], v[2], v[3]}), face_key({v[4], v[5], v[6], v[7]})});
  return result;
}

std::string describe_position(const Position &position, const int dim) {
  return fmt::format("({:.6g}) m", fmt::join(position.begin(), position.begin() + dim, ", "));
}

Mesh read_mesh(const MeshSource &source, MPI_Comm communicator) {
  Mesh mesh;
  on_root(communicator, [&] {
    mesh = read_with_gmsh(source);
    repair_and_check(mesh);
  });
  mesh.name = source.file.string();
  mesh.dim = source.dim;
  broadcast(communicator, mesh.regions);
  broadcast(communicator, mesh.boundaries);
  return mesh;
}

} // namespace remanence::internal
