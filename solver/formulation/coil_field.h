// A coil's T (see winding.h, and windings/edge_field.h) on the mesh.
//
// It is interpolated from its integrals along the edges of the mesh as read (Whitney's forms). In
// iron it is then exactly a gradient, which phi can cancel; sampled at points it would swamp the
// true H there.
#pragma once

#include "solver/formulation/space.h"

namespace remanence::internal {

/// Collective; throws InputError on all ranks if a boundary cannot hold with this coil.
CoilSource<3> coil_field(const Space<3> &space, const Coil &coil);

} // namespace remanence::internal
