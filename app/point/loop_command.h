#pragma once

#include "material/io/columns.h"

namespace remanence::internal {

struct LoopOptions {
  std::string material;
  std::vector<std::string> overrides;
  std::string amplitude, peak_B, rate, frequency; ///< as typed, with their units
  double angle = 0;                               ///< degrees
  unsigned int n_cycles = 0;                      ///< 0 for the default
  bool is_rotating = false;
  std::filesystem::path path;
  TableOptions table;
  std::filesystem::path output, plot;
  std::string units = "si";
  bool json = false;
};

/// `remanence loop`. Throws InputError or ConvergenceError.
void loop_command(const LoopOptions &options);

} // namespace remanence::internal
