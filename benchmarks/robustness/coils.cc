#include "benchmarks/robustness/coils.h"

namespace remanence::benchmarks {

DrawnWinding draw_winding(const unsigned int seed, const double turns) {
  constexpr unsigned int last_plain_seed = 2000;
  const Dice dice = Dice(seed)["winding"];
  const bool is_plain = seed <= last_plain_seed;
  const bool has_voltage = !is_plain && dice["has voltage"].chance(0.5);
  // A racetrack or a path is described whole, and half of it is in the mesh.
  switch (is_plain ? 0 : dice["shape"].count(0, 2)) {
  case 0:
    return {fmt::format("turns = {}\naxis = [0, 1, 0]\ninner_radius = 0.001\nouter_radius = 0.011\n"
                        "straight = [0.02, 0.02]\nheight = 0.03\n",
                        2 * turns),
            "", has_voltage};
  case 1:
    return {fmt::format("turns = {0}\naxis = [0, 1, 0]\nwidth = 0.004\nheight = 0.03\n"
                        "path = [[{1}, 0, {1}], [{1}, 0, -{1}], [-{1}, 0, -{1}], [-{1}, 0, {1}], "
                        "[{1}, 0, {1}]]\n",
                        2 * turns, rounded(dice["half of a side"].between(0.012, 0.015))),
            "", has_voltage};
  default:
    return {
        fmt::format("turns = {}\nregions = \"winding\"\nfrom = \"start\"\nto = \"back\"\n", turns),
        ", wound = 1", has_voltage};
  }
}

} // namespace remanence::benchmarks
