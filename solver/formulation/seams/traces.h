#pragma once

#include "solver/formulation/seams/trace.h"

namespace remanence::internal {

template <int dim>
class Space;

/// Collective. The whole of every seam, by the label of its faces. Its dofs are global numbers.
std::map<unsigned int, Trace> gather_traces(const Space<2> &space);

} // namespace remanence::internal
