#include "app/arguments.h"

#include <remanence/diagnostics.h>

namespace remanence::internal {

void check_outputs(const std::vector<std::filesystem::path> &outputs,
                   std::vector<std::filesystem::path> inputs) {
  std::error_code ignored;
  for (const std::filesystem::path &output : outputs) {
    if (output.empty())
      continue;
    if (!is_directory(absolute(output).parent_path(), ignored) || is_directory(output, ignored))
      throw InputError(output.string() +
                       ": cannot write this file; name a file in a folder that exists");
    for (const std::filesystem::path &other : inputs)
      if (!other.empty() &&
          weakly_canonical(absolute(other), ignored) == weakly_canonical(absolute(output), ignored))
        throw InputError(output.string() +
                         ": this run also reads or writes that file; choose another name");
    inputs.push_back(output);
  }
}

} // namespace remanence::internal
