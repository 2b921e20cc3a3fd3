// A sheet cut into layers, each with its own history. It shares nothing with the sheets' effect.
#pragma once

#include <remanence/law.h>

namespace remanence::benchmarks {

struct ResolvedSheet {
  std::shared_ptr<const Law> law; ///< with no sheets of its own
  double thickness, resistivity;
  std::size_t n_layers = 24; ///< in half the thickness
  int n_steps = 400;         ///< in a cycle

  /// In J/m^3, of the third cycle of a sine in the mean B. Throws ConvergenceError.
  double loss(double peak, double frequency) const;
};

} // namespace remanence::benchmarks
