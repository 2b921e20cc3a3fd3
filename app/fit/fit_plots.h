// A fitted material, drawn over its data.
#pragma once

#include "app/report/plot.h"

#include <remanence/fit.h>

namespace remanence::internal {

std::vector<Plot> plots_of(const FitResult &result, const std::vector<Measurement> &measurements);

/// Both branches, from the falling one.
Series whole_loop(const Curve &falling, const std::string &label, Series::Style style, int colour);

} // namespace remanence::internal
