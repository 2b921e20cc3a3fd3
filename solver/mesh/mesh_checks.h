#pragma once

#include "solver/mesh/mesh.h"

namespace remanence::internal {

/// Leaves cells of one kind, oriented and unfolded. Throws InputError, with what to change in Gmsh,
/// for a mesh that would give a wrong field.
void repair_and_check(Mesh &mesh, bool has_axis);

/// The faces that belong to one cell only, sorted.
std::vector<FaceKey> outer_faces(const Mesh &mesh);

/// The length of the diagonal of the box round the mesh.
double extent(const Mesh &mesh);

} // namespace remanence::internal
