#include "app/arguments.h"

#include "material/io/units.h"

#include <remanence/diagnostics.h>

namespace remanence::internal {

double positive_quantity(const std::string &flag, const std::string &text,
                         const std::string &si_unit) {
  if (text.empty())
    return 0;
  try {
    if (const double value = parse_quantity(text, si_unit); value > 1e-30 && value < 1e30)
      return value;
    throw InputError(text + " is out of range; give a positive number from 1e-30 to 1e30");
  } catch (const InputError &error) {
    throw InputError(flag + ": " + error.what());
  }
}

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
