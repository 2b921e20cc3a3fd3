#pragma once

#include "benchmarks/support/benchmark.h"

#include <complex>

namespace remanence::benchmarks {

/// The complex amplitude of a column in the last period, against cos(omega t).
std::complex<double> last_phasor(const Solution &run, const std::string &column);

/// A region's mean power in the last period.
inline double loss_power(const Solution &run, const std::string &region) {
  return run.summary.at("loss_W").at(region);
}

/// A slab, a rod and a wire against their exact solutions.
std::vector<Plot> exact_conductors(Benchmark &benchmark);
/// A hysteretic sheet, meshed, against the model that `thickness` gives it.
Plot meshed_sheet(Benchmark &benchmark);
Plot relay(Benchmark &benchmark);

} // namespace remanence::benchmarks
