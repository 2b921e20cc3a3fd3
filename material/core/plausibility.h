#pragma once

#include <remanence/parameters.h>

#include <fmt/format.h>

#include <string>

namespace remanence::internal {

/// In T. Iron-cobalt, the best there is, saturates at 2.45.
inline constexpr double largest_real_polarisation = 3;

inline std::string impossible_polarisation(const double J) {
  return fmt::format(
      "the polarisation reaches {:.3g} T, which no real material has; check the units, "
      "and the material's range of validity",
      J);
}

/// A value that its law accepts, but that no real material has.
struct Doubt {
  std::string parameter;
  std::string text; ///< with what was probably meant
};

/// Of parameters that have passed their table's checks. They are judged by unit and by name, so a
/// user's own law is covered too.
std::vector<Doubt> doubts_about(const std::vector<Parameter> &table, const Parameters &parameters);

} // namespace remanence::internal
