#pragma once

#include <remanence/parameters.h>

#include <cmath>
#include <functional>
#include <random>

namespace remanence {

/// What `fit` must know of a law. Only `unknowns` is needed; the rest makes it quicker or surer.
struct FitDescription {
  using DataSheet = std::map<std::string, double>; ///< as in Measurement

  /// The rough size of the measured loop in one direction, in A/m and T.
  struct Outline {
    double H, B; ///< at the tip
    double coercivity;
    double knee; ///< the H at which the mean of the branches reaches half the tip
    DataSheet sheet;
  };

  struct Unknown {
    /// What the optimiser sees: the logarithm of the size, the value over `unit`, or the logarithm
    /// of the room that is left before the pole of tan(value partner).
    enum class Scale { logarithmic, linear, pole };

    std::string name;
    Scale scale;
    Range range; ///< finite, and unless the scale is linear, on one side of zero
    bool differs_by_axis = true;
    double unit = 1;
    std::string partner = {}; ///< an earlier unknown
  };

  /// Uniform numbers that are the same on every platform.
  class Dice {
  public:
    double between(double low, double high) {
      return low + (high - low) * static_cast<double>(engine()) / (std::mt19937::max() + 1.0);
    }
    /// Uniform in the logarithm.
    double scale(double low, double high) { return low * std::pow(high / low, between(0, 1)); }

  private:
    std::mt19937 engine{1992}; // any fixed seed makes a fit repeatable
  };

  /// In how many directions the data may lie. With two, an unknown gets a value for each axis.
  enum class Directions { one, two, one_or_two };

  /// The parameters to be found, unless they are among the `fixed`.
  std::function<std::vector<Unknown>(const Parameters &fixed, const Outline &)> unknowns = {};

  /// Plausible values of them, for one of many starts. By default they are drawn from their ranges.
  std::function<Parameters(const Parameters &fixed, const Outline &, bool is_first, Dice &)> guess =
      {};

  Directions directions = Directions::one;

  /// Why data at this angle cannot be used, with the remedy; empty if they can.
  std::function<std::string(const Parameters &fixed, double angle)> refusal = {};

  /// The parameters that a data sheet states outright.
  std::function<Parameters(const DataSheet &)> stated_by = {};

  /// Whether a sheet's Bs is among those. If not, it is met at the tip of a large loop.
  bool takes_saturation = false;

  /// A material and an angle that give the same loops, but are quicker to build and to drive.
  std::function<std::pair<Material, double>(const Material &, double angle)> equivalent = {};

  /// How far the parameters, with their defaults, are from a restriction of the law; 0 if it holds.
  /// A fit to a data sheet keeps it, unless that costs the coercivity or the remanence.
  std::function<double(const Parameters &)> restriction_deficit = {};

  /// The same material without its hysteresis, for a sheet's mu_an.
  std::function<Parameters(Parameters)> anhysteretic = {};

  /// An H well beyond the knee, to which such a material is driven when it serves as data.
  std::function<double(const Parameters &)> saturating_field = {};
};

} // namespace remanence
