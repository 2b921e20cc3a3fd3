// A section that is swept along a polyline, with mitred joints. The current is uniform in each
// straight piece, and its flux through a face is an area of overlap, which is found exactly. So
// what enters a cell also leaves it, however coarse the mesh is.
#pragma once

#include "solver/formulation/windings/mesh_faces.h"
#include "solver/model.h"

namespace remanence::internal {

/// Through each face, for one ampere in one turn. Throws InputError.
Eigen::VectorXd path_current(const MeshFaces &faces, const Coil &coil);

} // namespace remanence::internal
