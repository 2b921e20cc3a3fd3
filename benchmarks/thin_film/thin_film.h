#pragma once

#include "benchmarks/support/benchmark.h"
#include "benchmarks/thin_film/fourier/sampling.h"
#include "benchmarks/thin_film/fourier/solver.h"

#include <remanence/constants.h>

namespace remanence::benchmarks {

inline constexpr double mil = 25.4e-6, micron = 1e-6, Oe = 1e-4 / mu0;

/// The paper does not state M; this is 4 pi M = 10 kG. Lengths in mils, but the thickness in
/// microns.
inline film::Film permalloy_film(const double thickness, const double Hk, const double level = 0) {
  return {level * mil, thickness * micron, 1 / mu0, Hk * Oe};
}

void dove_figures(Benchmark &benchmark);
void films_against_elements(Benchmark &benchmark);

} // namespace remanence::benchmarks
