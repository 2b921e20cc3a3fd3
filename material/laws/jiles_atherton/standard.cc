#include "material/laws/jiles_atherton/standard.h"

#include "material/laws/jiles_atherton/forms.h"

#include <remanence/internal/kernel_law.h>

namespace remanence::internal {

JilesAtherton::JilesAtherton(const Parameters &parameters)
    : alpha(per_axis(parameters.at("alpha"))), anhysteretic(parameters),
      c(per_axis(parameters.at("c"))) {
  const Vector<3> k = per_axis(parameters.at("k"));
  constexpr double nearly_folding = 0.9; // H = He - alpha M folds where alpha dM/dHe reaches 1
  for (int i = 0; i < 3; ++i) {
    per_k[i] = 1 / k[i];
    is_steep = is_steep || alpha[i] * anhysteretic.steepest(i) > nearly_folding;
  }
  for (const char *name : {"Ms", "a", "k", "c", "alpha"}) {
    const Vector<3> values = per_axis(parameters.at(name));
    is_isotropic = is_isotropic && values[0] == values[1] && values[1] == values[2];
  }
  is_isotropic = is_isotropic && parameters.count("kappa") == 0;
}

std::shared_ptr<const Law> standard_jiles_atherton(const Parameters &parameters) {
  return kernel_law(JilesAtherton(parameters), Frame(parameters));
}

} // namespace remanence::internal
