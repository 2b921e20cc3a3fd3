// In 3D, H = T - grad(phi), where curl T is the current density. For a coil, T points along the
// axis, is uniform in its bore, and falls linearly to zero across the winding.
#pragma once

#include "plugin/solver/space.h"

namespace remanence::internal {

/// T of one ampere at every quadrature point, cell by cell.
///
/// It is interpolated from its integrals along the edges of the mesh as read (Whitney's forms). In
/// iron it is then exactly a gradient, which phi can cancel; sampled at points it would swamp the
/// true H there. Collective; throws InputError on all ranks if a boundary cannot hold with this
/// coil.
std::vector<dealii::Tensor<1, 3>> coil_field(const Space<3> &space, const Coil &coil);

} // namespace remanence::internal
