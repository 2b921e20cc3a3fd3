#include "material/laws/hodgdon/smooth_film.h"

#include "material/laws/hodgdon/description.h"

#include <remanence/internal/kernel_law.h>

namespace remanence::internal {

// Equation (17) meets the hard plane at a slope of 6e-4, which would be a kink.
SmoothFilm::SmoothFilm(const Parameters &parameters)
    : film(parameters), branches(film), scaling_by_cosine(film.scaling_by_cosine(0)),
      axis(direction(parameters, "axis")) {}

std::shared_ptr<const Law> smooth_film(const Parameters &parameters) {
  return kernel_law(SmoothFilm(parameters));
}

} // namespace remanence::internal
