#pragma once

#include "plugin/mesh/mesh.h"

namespace remanence::internal {

/// Orients the cells and splits the quadrilaterals of a mixed mesh. Throws InputError, with what
/// to change in Gmsh, for a mesh that would give a wrong field.
void repair_and_check(Mesh &mesh);

/// The faces that belong to one cell only, sorted.
std::vector<FaceKey> outer_faces(const Mesh &mesh);

/// The length of the diagonal of the box round the mesh.
double extent(const Mesh &mesh);

} // namespace remanence::internal
