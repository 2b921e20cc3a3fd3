// Units are converted once, here, where files are read. Everything else is SI.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace remanence::internal {

struct Unit {
  double factor = 1;              ///< to SI
  std::array<int, 5> dimension{}; ///< powers of A, m, T, s and rad

  bool measures(const std::string &si_unit) const;
};

/// With superscripts as "^2", every sign of multiplication as "*", and "per" as "/".
std::string with_plain_operators(std::string text);

/// Understands products, powers and quotients of prefixed symbols and names, such as "kA/m",
/// "1/kG", "T/(A/m)", "V s/m^2" and "A_per_meter".
std::optional<Unit> parse_unit(std::string_view text);

/// How many `si_unit` make one `unit`. Throws InputError, to which the caller adds the place.
double conversion_factor(const std::string &unit, const std::string &si_unit);

/// The whole text as a finite number, in any locale.
std::optional<double> parse_number(std::string_view text);

/// "1.6 MA/m" as 1.6e6; a bare number is SI. Throws InputError, to which the caller adds the place.
double parse_quantity(const std::string &text, const std::string &si_unit);

} // namespace remanence::internal
