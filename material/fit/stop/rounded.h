#pragma once

#include <cmath>

namespace remanence::internal {

/// To so many significant digits, which keeps a material file short.
inline double rounded(const double number, const int n_digits) {
  if (number == 0 || !std::isfinite(number))
    return number;
  const double scale = std::pow(10, n_digits - 1 - std::floor(std::log10(std::abs(number))));
  return std::round(number * scale) / scale;
}

} // namespace remanence::internal
