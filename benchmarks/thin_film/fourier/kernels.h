// The fields of one Fourier mode exp(i k x), with the keeper's image if there is one.
#pragma once

#include "benchmarks/thin_film/fourier/problem.h"

#include <complex>

namespace remanence::film {

/// G, such that a sheet of moment q = T M at level `source` makes H = -G q along x at `level`.
double sheet_kernel(const Problem &problem, double k, double level, double source);

/// The coefficient of H along x at `level`, for one ampere.
std::complex<double> conductor_field(const Problem &problem, double k, double level,
                                     const std::vector<Conductor> &conductors);

} // namespace remanence::film
