// The gapped core's steel in other laws, each as a --set that replaces it.
#pragma once

#include <string>

namespace remanence::benchmarks {

/// The anhysteretic curve of its Jiles-Atherton law, at the points that core.pro takes.
std::string anhysteretic_steel();

/// Hodgdon's law with about the same loop, and that law's own anhysteretic curve f.
std::string hodgdon_steel();
std::string anhysteretic_hodgdon_steel();

} // namespace remanence::benchmarks
