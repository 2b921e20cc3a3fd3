#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

/// After a run, warns if its last period has not settled, or its steps are too long for a loss
/// that depends on the rate.
void warn_of_doubtful_losses(const Record &record);

} // namespace remanence::internal
