// Between values at a problem's points and Fourier coefficients, by FFT.
#pragma once

#include "benchmarks/thin_film/fourier/problem.h"

#include <complex>

namespace remanence::film {

/// The coefficients of exp(i k x) for k = 2 pi n / period, from n = 0 to the number of modes.
using Spectrum = std::vector<std::complex<double>>;

Spectrum to_spectrum(const double *values, std::size_t n_points);
Profile to_profile(Spectrum spectrum);

double wavenumber(const Problem &problem, std::size_t mode);

} // namespace remanence::film
