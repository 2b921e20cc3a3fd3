// Cuts a recording where it returns to its start. A dynamic loop cannot be cut where H turns: eddy
// currents may turn H in mid-branch, and B goes on rising after H's tip.
#pragma once

#include "material/fit/sweeps.h"

namespace remanence::internal {

/// The closed cycles that make up the recording; none if it holds anything else.
std::vector<Curve> closed_cycles(const Curve &recording, Notes &notes);

} // namespace remanence::internal
