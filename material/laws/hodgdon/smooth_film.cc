#include "material/laws/hodgdon/smooth_film.h"

#include "material/laws/hodgdon/description.h"

#include <remanence/internal/kernel_law.h>

namespace remanence::internal {
namespace {

/// h by cos psi, which spares an arctangent. It is flat at the hard plane, where (17) nearly is.
CubicTable tabulate_scaling(const FilmConstants &film) {
  constexpr int n_intervals = 360;
  std::vector<double> cosines = {0}, values = {1}, slopes = {0};
  for (int i = n_intervals - 1; i > 0; --i) {
    const double psi = pi / 2 * i / n_intervals;
    const Sample h = film.scaling_at(psi);
    cosines.push_back(std::cos(psi));
    values.push_back(h.value);
    slopes.push_back(-h.slope / std::sin(psi));
  }
  slopes.push_back(values.back() / (cosines.back() - 1));
  cosines.push_back(1);
  values.push_back(0);
  return {cosines, values, slopes};
}

} // namespace

SmoothFilm::SmoothFilm(const Parameters &parameters)
    : film(parameters), branches(film), scaling_by_cosine(tabulate_scaling(film)),
      axis(direction(parameters, "axis")) {}

std::shared_ptr<const Law> smooth_film(const Parameters &parameters) {
  return kernel_law(SmoothFilm(parameters));
}

} // namespace remanence::internal
