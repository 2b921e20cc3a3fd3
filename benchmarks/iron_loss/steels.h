// Materials that `remanence fit --law stop` makes, for the benchmarks that need one.
#pragma once

#include "benchmarks/support/benchmark.h"

namespace remanence::benchmarks {

struct FittedSteel {
  Path file;
  nlohmann::json errors; ///< as --json prints them
  double seconds;
};

/// Writes NAME.toml and NAME.svg into the benchmark's folder. Throws unless the command succeeds.
FittedSteel fit_stop(const Benchmark &benchmark, const std::string &name, Words arguments);

/// From the data sheet in examples/iron_loss.
FittedSteel sample_steel(const Benchmark &benchmark);

/// From the Epstein loops of TEAM 32 in all four directions, but the two suspect ones.
Words team32_loops(const Path &data);
/// The flags that say that they are of sheets at 10 Hz, with the problem statement's constants.
Words team32_sheets();

/// A copy of a material file with only its static law.
Path without_sheets(const Path &file);

} // namespace remanence::benchmarks
