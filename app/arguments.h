#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace remanence::internal {

/// A flag's value in SI, or 0 if it was not given. Throws InputError unless it is positive.
double positive_quantity(const std::string &flag, const std::string &text,
                         const std::string &si_unit);

/// Throws InputError, before anything is written, if an output would replace an input or another
/// output, or its folder is missing. Empty paths are ignored.
void check_outputs(const std::vector<std::filesystem::path> &outputs,
                   std::vector<std::filesystem::path> inputs);

} // namespace remanence::internal
