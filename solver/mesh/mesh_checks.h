#pragma once

#include "solver/mesh/cell_shape.h"

namespace remanence::internal {

/// Leaves cells of one kind, oriented and unfolded. Throws InputError, with what to change in Gmsh,
/// for a mesh that would give a wrong field.
void repair_and_check(Mesh &mesh, bool has_axis);
/// The same, but it may be in pieces.
void repair(Mesh &mesh, bool has_axis);

/// Two of its steps. A 2D mesh must lie at the height `z`, and `extent` is the whole mesh's.
void check_coordinates(const Mesh &mesh, double z, double extent);
void orient_cells(Mesh &mesh);

/// The faces that belong to one cell only, sorted. Of a part, those that touch its own cells.
std::vector<FaceKey> outer_faces(const Mesh &mesh);

Box box_round(const Mesh &mesh);
/// The length of the diagonal.
double extent(const Box &box);

} // namespace remanence::internal
