#pragma once

#include "material/commands/loop.h"

namespace remanence::internal {

struct LoopOptions : LoopDrive {
  std::string material;
  std::vector<std::string> overrides;
  std::filesystem::path path;
  TableOptions table;
  std::filesystem::path output, plot;
  std::string units = "si";
  bool json = false;
};

/// `remanence loop`. Throws InputError or ConvergenceError.
void loop_command(const LoopOptions &options);

} // namespace remanence::internal
