#include "benchmarks/thin_film/fourier/spectrum.h"

#include <remanence/constants.h>

#include <unsupported/Eigen/FFT>

namespace remanence::film {
namespace {

Eigen::FFT<double> &engine() {
  thread_local Eigen::FFT<double> fft(
      Eigen::FFT<double>::impl_type(),
      Eigen::FFT<double>::Flag(Eigen::FFT<double>::HalfSpectrum | Eigen::FFT<double>::Unscaled));
  return fft;
}

/// The points start at x = -period / 2, which turns the odd modes over.
void shift_origin(Spectrum &spectrum, const double factor) {
  for (std::size_t mode = 0; mode < spectrum.size(); ++mode)
    spectrum[mode] *= mode % 2 == 0 ? factor : -factor;
}

} // namespace

Spectrum to_spectrum(const double *values, const std::size_t n_points) {
  Spectrum spectrum(n_points / 2 + 1);
  engine().fwd(spectrum.data(), values, static_cast<Eigen::Index>(n_points));
  shift_origin(spectrum, 1 / static_cast<double>(n_points));
  return spectrum;
}

Profile to_profile(Spectrum spectrum) {
  shift_origin(spectrum, 1);
  Profile values(2 * (spectrum.size() - 1));
  engine().inv(values.data(), spectrum.data(), static_cast<Eigen::Index>(values.size()));
  return values;
}

double wavenumber(const Problem &problem, const std::size_t mode) {
  return 2 * pi * static_cast<double>(mode) / problem.period;
}

} // namespace remanence::film
