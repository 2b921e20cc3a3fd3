#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

/// After a run, warns of what its rows show to be unconverged or unresolved in time.
void warn_of_doubtful_steps(const Record &record);

} // namespace remanence::internal
