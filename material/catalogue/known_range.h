// How far a material's data reach, and when a run has gone well beyond them.
#pragma once

#include <remanence/parameters.h>

#include <array>
#include <functional>

namespace remanence::internal {

/// What one point has just been through.
struct Exposure {
  std::array<double, 3> B{}, H{};
  double rate = 0;      ///< |dB/dt|, in T/s
  double frequency = 0; ///< of the drive, in Hz, if it is known
};

struct KnownLimit {
  std::string name; ///< the same for the same limit of two materials
  std::function<double(const Exposure &)> measure;
  double threshold; ///< a measure above this is well beyond the data
  /// What that measure means, and the remedy.
  std::function<std::string(double)> describe;
};

/// Those of a `curve`'s table, of `fitted_b` and of `fitted_frequency`. The material must be valid.
std::vector<KnownLimit> known_limits(const Material &material);

} // namespace remanence::internal
