#pragma once

#include "solver/formulation/windings/mesh_faces.h"
#include "solver/model.h"

namespace remanence::internal {

/// Warns if the edge of the mesh slices the coil's section lengthwise, unless it is a flux-normal
/// plane through the middle. The model then stands for another coil. `currents` is by face.
void check_path_symmetry(const MeshFaces &all, const Model &model, const Coil &coil,
                         const Eigen::VectorXd &currents);

} // namespace remanence::internal
