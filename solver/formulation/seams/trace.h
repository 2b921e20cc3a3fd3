// The edges along one side of a seam: a periodic boundary, or the circle on which a rotor slides.
#pragma once

#include "solver/mesh/mesh.h"

namespace remanence::internal {

/// Its cell lies to its left. The nodes are its start, its end, and at order 2 its middle.
struct TraceEdge {
  std::vector<unsigned int> dofs;
  std::vector<Position> nodes;
};

using Trace = std::vector<TraceEdge>;

} // namespace remanence::internal
