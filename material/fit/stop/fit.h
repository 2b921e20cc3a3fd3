// The fit of the `stop` law, with its sheets. It is linear, and shares no search with the others.
#pragma once

#include <remanence/fit.h>

namespace remanence::internal {

/// Whether this is the law, in any letter case, that fit_stop makes.
bool is_stop(const std::string &law);

/// As `fit`.
FitResult fit_stop(const std::vector<Measurement> &measurements, const FitRequest &request);

} // namespace remanence::internal
