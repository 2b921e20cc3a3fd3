#include "solver/formulation/windings/mesh_faces.h"

namespace remanence::internal {

template <typename Visit>
void MeshFaces::go_round_faces(const Visit &visit) const {
  for (std::size_t face = 0; face < faces.size(); ++face) {
    const Corners &side = side_of(face);
    const std::vector<unsigned int> &vertices = mesh.cells[faces[face].cells[0]].vertices;
    for (std::size_t i = 0; i < side.size(); ++i)
      visit(face, vertices[side[i]], vertices[side[(i + 1) % side.size()]]);
  }
}

MeshFaces::MeshFaces(const Mesh &mesh) : mesh(mesh) {
  std::vector<Face> halves;
  for (unsigned int cell = 0; cell < mesh.cells.size(); ++cell) {
    const std::vector<Corners> &sides = sides_of(3, mesh.cells[cell].vertices.size());
    for (unsigned int side = 0; side < sides.size(); ++side)
      halves.push_back({key_of(mesh.cells[cell], sides[side]), {cell, no_cell}, side});
  }
  std::stable_sort(halves.begin(), halves.end(),
                   [](const Face &a, const Face &b) { return a.key < b.key; });
  for (const Face &half : halves)
    if (!faces.empty() && faces.back().key == half.key)
      faces.back().cells[1] = half.cells[0];
    else
      faces.push_back(half);

  using Edge = std::array<unsigned int, 2>;
  go_round_faces([&](std::size_t /*face*/, unsigned int from, unsigned int to) {
    edges.push_back({std::min(from, to), std::max(from, to)});
  });
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());

  curl.resize(static_cast<Eigen::Index>(faces.size()), static_cast<Eigen::Index>(edges.size()));
  curl.reserve(Eigen::VectorXi::Constant(curl.rows(), 4));
  go_round_faces([&](std::size_t face, unsigned int from, unsigned int to) {
    const auto edge =
        std::lower_bound(edges.begin(), edges.end(), Edge{std::min(from, to), std::max(from, to)});
    curl.insert(static_cast<Eigen::Index>(face), edge - edges.begin()) = from < to ? 1 : -1;
  });
  curl.makeCompressed();
}

const Corners &MeshFaces::side_of(const std::size_t face) const {
  return sides_of(3, mesh.cells[faces[face].cells[0]].vertices.size())[faces[face].side];
}

std::vector<Xyz> MeshFaces::corners(const std::size_t face) const {
  std::vector<Xyz> points;
  for (const unsigned int corner : side_of(face))
    points.push_back(vertex(mesh, mesh.cells[faces[face].cells[0]].vertices[corner]));
  return points;
}

Xyz MeshFaces::centre(const std::size_t face) const {
  return centre_of(mesh, mesh.cells[faces[face].cells[0]], side_of(face));
}

Xyz MeshFaces::area(const std::size_t face) const {
  const std::vector<Xyz> points = corners(face);
  return 0.5 * cross(points[2] - points[0], points.back() - points[1]);
}

std::vector<std::size_t> MeshFaces::faces_in(const unsigned int group) const {
  std::vector<std::size_t> found;
  for (const FaceKey &key : mesh.boundary_faces[group]) {
    const auto face = std::lower_bound(faces.begin(), faces.end(), key,
                                       [](const Face &a, const FaceKey &b) { return a.key < b; });
    if (face != faces.end() && face->key == key)
      found.push_back(face - faces.begin());
  }
  return found;
}

} // namespace remanence::internal
