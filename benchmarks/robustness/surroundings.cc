#include "benchmarks/robustness/surroundings.h"

#include <remanence/constants.h>

namespace remanence::benchmarks {
namespace {

bool is_drawn(const unsigned int seed, const std::string &name) {
  constexpr unsigned int last_seed_without = 2000;
  return seed > last_seed_without && Dice(seed)[name].chance(1.0 / 3);
}

} // namespace

bool draw_open_space(const unsigned int seed) {
  return is_drawn(seed, "open space");
}

std::string draw_texture(const unsigned int seed, const std::string &geometry, const Material &iron,
                         const bool may_be_magnetised) {
  if (!is_drawn(seed, "texture") || iron.parameters.count("second_axis") != 0)
    return "";
  const Dice dice = Dice(seed)["texture"];
  const std::string winding = fmt::format(R"x(["cos({0} * (x + y))", "sin({0} * (x + y))"{1}])x",
                                          rounded(dice["radians in a metre"].scale(10, 300)),
                                          geometry == "3d" ? ", \"20 * z\"" : "");
  const auto direction = [&](const std::string &name) {
    return dice[name].one_of<std::string>(
        {winding, "\"radial\"", geometry == "axisymmetric" ? "\"-radial\"" : "\"tangential\""});
  };
  return ", axis = " + direction("axis") +
         (may_be_magnetised && dice["is magnetised"].chance(0.3)
              ? ", magnetised = " + direction("magnetised")
              : "");
}

std::optional<DrawnSettling> draw_settling(const unsigned int seed, const double frequency,
                                           const unsigned int steps_per_period, const double peak,
                                           const double direct) {
  constexpr unsigned int most_periods = 60;
  if (!is_drawn(seed, "settling"))
    return std::nullopt;
  const Dice dice = Dice(seed)["settling"];
  const double period = rounded(1 / frequency);
  const auto sometimes = [&](const std::string &name, const double largest) {
    return dice[name].chance(0.5) ? rounded(dice[name]["size"].between(-1, 1) * largest) : 0;
  };
  return DrawnSettling{
      fmt::format("\"{0} * sin(2 * pi * t / {1} + {2}) + ({3}) * cos(4 * pi * t / {1}) + ({4})\"",
                  rounded(peak), period, rounded(dice["phase"].between(0, 2 * pi)),
                  sometimes("second harmonic", peak / 2), sometimes("direct", direct / 10)),
      fmt::format("period = {}\nend = {}\nsteps = {}\nsettle = 0.005\n", period,
                  most_periods * period, most_periods * steps_per_period)};
}

} // namespace remanence::benchmarks
