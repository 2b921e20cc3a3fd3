#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

/// Warns of each solid conductor whose cells or steps are too coarse for its currents.
void warn_of_unresolved_conductors(const Record &record);

} // namespace remanence::internal
