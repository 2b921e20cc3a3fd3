// Other people's measurements, which are not part of the project.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <optional>
#include <stdexcept>

namespace remanence::benchmarks {

/// The exit status that ctest shows as skipped.
inline constexpr int skipped_status = 77;

/// The folder in REMANENCE_DATA, if that is set. Throws if it names no folder.
inline std::optional<std::filesystem::path> data_folder() {
  const char *const folder = std::getenv("REMANENCE_DATA");
  if (folder == nullptr || *folder == 0)
    return std::nullopt;
  if (!std::filesystem::is_directory(folder))
    throw std::runtime_error("REMANENCE_DATA is '" + std::string(folder) +
                             "', which is no folder; correct it, or unset it to skip the "
                             "comparisons with measurements");
  return folder;
}

} // namespace remanence::benchmarks
