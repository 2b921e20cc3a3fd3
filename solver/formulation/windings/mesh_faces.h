// The faces and edges of a whole 3D mesh as read, and how they meet.
#pragma once

#include "solver/mesh/cell_shape.h"

#include <Eigen/SparseCore>

namespace remanence::internal {

using SparseRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

struct MeshFaces {
  static constexpr unsigned int no_cell = ~0U;

  struct Face {
    FaceKey key;
    /// Its normal points out of the first. The second is `no_cell` on the outside of the mesh.
    std::array<unsigned int, 2> cells;
    unsigned int side; ///< of the first cell

    bool is_outer() const { return cells[1] == no_cell; }
  };

  explicit MeshFaces(const Mesh &mesh);

  /// Anticlockwise round the normal.
  std::vector<Xyz> corners(std::size_t face) const;
  Xyz centre(std::size_t face) const;
  /// The normal, with the area as its length.
  Xyz area(std::size_t face) const;
  std::string describe(std::size_t face) const { return mesh.describe(centre(face).entries); }
  /// Those of one of the mesh's boundaries.
  std::vector<std::size_t> faces_in(unsigned int group) const;

  const Mesh &mesh;
  std::vector<Face> faces;                        ///< sorted by key
  std::vector<std::array<unsigned int, 2>> edges; ///< each runs to its higher vertex
  /// Takes integrals along the edges to their sum round each face.
  SparseRows curl;

private:
  const Corners &side_of(std::size_t face) const;
  /// Calls `visit(face, from, to)` for the vertices of each edge of each face.
  template <typename Visit>
  void go_round_faces(const Visit &visit) const;
};

} // namespace remanence::internal
