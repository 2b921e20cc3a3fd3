// A fitted material, drawn over its data.
#pragma once

#include "app/report/plot.h"

#include <remanence/fit.h>

namespace remanence::internal {

std::vector<Plot> plots_of(const FitResult &result, const std::vector<Measurement> &measurements);

} // namespace remanence::internal
