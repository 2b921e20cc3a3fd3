#include "benchmarks/robustness/conductors.h"

#include <remanence/constants.h>

namespace remanence::benchmarks {

DrawnConductors draw_conductors(const unsigned int seed, const std::string &geometry,
                                const DrawnMaterial &iron, const double frequency) {
  constexpr unsigned int first_seed = 2001;
  const Dice dice = Dice(seed)["conductors"];
  if (seed < first_seed || geometry == "3d" || !dice.chance(1.0 / 3))
    return {};
  // From a tenth of a cell, to ten times the limb's width.
  const auto conductivity = [&](const std::string &name, const double mu) {
    const double skin_depth = dice[name].scale(3e-4, 0.1);
    return fmt::format(", conductivity = {}",
                       rounded(1 / (pi * frequency * mu * skin_depth * skin_depth)));
  };
  DrawnConductors drawn{conductivity("skin of iron", iron.B_sat / iron.H_sat), ""};
  if (geometry == "planar")
    drawn.of_iron +=
        dice["ends"].one_of<std::string>({"", ", shorted = true", ", insulated = true"});
  if (dice["are windings solid"].chance(0.4))
    drawn.of_windings = conductivity("skin of windings", mu0);
  return drawn;
}

} // namespace remanence::benchmarks
