#pragma once

#include "benchmarks/support/benchmark.h"

#include <remanence/fit.h>

namespace remanence::benchmarks {

void paper_identification(Benchmark &benchmark);
void synthetic_fits(Benchmark &benchmark);
void measured_fits(Benchmark &benchmark);

/// The largest relative error among the named parameters, on every axis.
double worst_parameter_error(const Parameters &result, const Parameters &truth, const Words &names);

} // namespace remanence::benchmarks
