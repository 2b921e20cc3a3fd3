#include "material/commands/quantity.h"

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

} // namespace remanence::internal
