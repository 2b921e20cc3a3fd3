#pragma once

#include <filesystem>
#include <string>

namespace remanence::internal {

struct NewOptions {
  std::filesystem::path mesh;
  std::filesystem::path output; ///< empty for standard output
  std::string geometry = "planar";
  std::string unit = "m";
};

/// Reads and checks the mesh, and writes a case for it. Throws InputError.
void new_command(const NewOptions &options);

} // namespace remanence::internal
