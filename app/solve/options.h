#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace remanence::internal {

struct SolveOptions {
  std::filesystem::path case_file;
  std::filesystem::path output; ///< by default, named after the case
  std::vector<std::string> overrides;
  bool resume = false;
  bool dry_run = false;
  bool is_independent = false; ///< of the other tasks that its launcher started
};

} // namespace remanence::internal
