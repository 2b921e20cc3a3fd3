#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace remanence::internal {

/// Throws InputError, before anything is written, if an output would replace an input or another
/// output, or its folder is missing. Empty paths are ignored.
void check_outputs(const std::vector<std::filesystem::path> &outputs,
                   std::vector<std::filesystem::path> inputs);

} // namespace remanence::internal
