#pragma once

#include <remanence/parameters.h>

#include <fmt/format.h>

#include <string>

namespace remanence::internal {

/// In T. Iron-cobalt, the best there is, saturates at 2.45.
inline constexpr double largest_real_polarisation = 3;

/// In A/m. It saturates any magnet, and is what a case's `magnetised` applies.
inline constexpr double saturating_field = 1e7;

/// In ohm m. Glassy alloys have 1.4e-6.
inline constexpr double most_resistive_metal = 1e-5;

/// No material has dB/dH below mu0; this allows for the rounding of a table.
inline constexpr double least_table_mu_r = 0.8;

inline std::string impossible_polarisation(const double J) {
  return fmt::format(
      "the polarisation reaches {:.3g} T, which no real material has; check the units, "
      "and the material's range of validity",
      J);
}

} // namespace remanence::internal
