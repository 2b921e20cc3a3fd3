#pragma once

namespace remanence {

inline constexpr double pi = 3.14159265358979323846;

/// The permeability of vacuum in H/m. This value makes 1 Oe in vacuum exactly 1 G.
inline constexpr double mu0 = 4e-7 * pi;

} // namespace remanence
