#pragma once

#include "material/commands/fit_inputs.h"

#include <filesystem>

namespace remanence::internal {

struct FitOptions : FitInputs {
  std::filesystem::path output, plot;
  bool json = false;
};

struct ConstructOptions {
  DataOptions data;
  std::vector<std::string> amplitudes;
  std::filesystem::path output, plot;
};

/// `remanence fit` and `remanence construct`. They throw InputError or ConvergenceError.
void fit_command(const FitOptions &options);
void construct_command(const ConstructOptions &options);

} // namespace remanence::internal
