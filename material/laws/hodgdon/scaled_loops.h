// Hodgdon's scalar law for every direction of a uniaxial film, tabulated for the projection rule.
#pragma once

#include "material/core/surface_table.h"
#include "material/laws/hodgdon/film_constants.h"

#include <remanence/internal/small_vector.h>

namespace remanence::internal {

class ScaledLoops : public FilmConstants {
public:
  explicit ScaledLoops(const Parameters &parameters);

  /// h for a unit vector, given its component along the axis.
  template <typename Number>
  Number scaling(const Number &along) const {
    const Number cosine = abs(along);
    return by_cosine(value_of(cosine)).of(cosine);
  }

  SurfaceTable<1> memory;    ///< the memory integral, by h and J
  double coercivity = 0;     ///< the least of any direction
  double least_slope = 0;    ///< the guard's floor on dH/dJ: half the least on any major branch
  double susceptibility = 0; ///< dJ/dH of the demagnetised film, in its softest direction
  std::vector<std::string> warnings;

private:
  SurfaceTable<1> tabulate_memory() const;
  void survey();

  CubicTable by_cosine;
};

} // namespace remanence::internal
