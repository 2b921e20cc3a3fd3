// What `remanence fit` and Python's `fit` do, short of printing and drawing.
#pragma once

#include "material/commands/fit_inputs.h"

#include <remanence/fit.h>

namespace remanence::internal {

struct FinishedFit {
  std::vector<Measurement> measurements;
  FitResult result;
  std::string report; ///< the verdict, the material and its errors
  std::string file;   ///< the material, under comments on its data and its errors
};

/// Warns of the verdict and of every doubt. Throws InputError or ConvergenceError.
FinishedFit run_fit(const FitInputs &options);

} // namespace remanence::internal
