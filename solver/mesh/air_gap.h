// Brings the three kinds of a machine's mesh to one: two parts that share no node, each of which
// ends on the same circle about the origin.
#pragma once

#include "solver/model.h"

namespace remanence::internal {

struct AirGap {
  bool has_air_on_rotor = false, has_air_on_stator = false; ///< in all cells that touch the circle
  /// An empty band was filled. Its cells stand still, in a region after the model's last.
  bool has_band = false;
};

/// Of a whole mesh. It sets `mesh.gap_faces`, and throws InputError if the rotor cannot turn.
AirGap part_at_air_gap(Mesh &mesh, const Model &model);

} // namespace remanence::internal
