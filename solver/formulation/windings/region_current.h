// The current of a winding that fills some cells, from a conduction problem in them:
//
//   div(sigma grad V) = 0          no current leaves, except at the two ends
//
// V steps by 1 from one end to the other, or on the way round a closed coil. It has a value on each
// face (Crouzeix and Raviart's element, stabilised on hexahedra), so the currents through each
// cell's faces add up to zero. Solid copper would crowd the current into the inside of a bend. So
// sigma is divided by |J| a few times over, which spreads it evenly, as the turns of a winding are.
#pragma once

#include "solver/formulation/windings/mesh_faces.h"
#include "solver/model.h"

namespace remanence::internal {

/// Through each face, for one ampere in one turn. Throws InputError.
Eigen::VectorXd region_current(const MeshFaces &faces, const Coil &coil);

} // namespace remanence::internal
