// What fitting needs to know of each law: its variables, plausible guesses, and a fast equivalent.
#pragma once

#include "material/fit/data_sheet.h"

#include <random>

namespace remanence::internal {

/// The rough size of a material's loop in one direction.
struct Outline {
  double H, B; ///< at the tip
  double coercivity;
  double knee; ///< the H at which the mean of the branches reaches half the tip
  DataSheet sheet;
};

struct Unknown {
  /// What the optimiser sees: the logarithm of the size, the value over `unit`, or for A2 the
  /// logarithm of the room left before the pole of tan(A2 Bcl).
  enum class Scale { logarithmic, linear, pole };

  std::string name;
  Scale scale;
  Range range;
  bool differs_by_axis = true;
  double unit = 1;
};

/// Uniform numbers that are the same on every platform.
class Dice {
public:
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine()) / 4294967296.0;
  }
  double scale(double low, double high) { return low * std::pow(high / low, between(0, 1)); }

private:
  std::mt19937 engine{1992};
};

/// In the order in which they are decoded. Throws InputError for a law that cannot be fitted.
std::vector<Unknown> unknowns_of(const Material &fixed, const Outline &outline);

/// A plausible set for one direction. The first is the paper's own, where a data sheet allows it.
Parameters guess(const Material &fixed, const Outline &outline, bool is_first, Dice &dice);

/// The parameters that a data sheet states outright.
Parameters stated_by(const DataSheet &sheet, const std::string &law);

/// A material and an angle that give the same loops, but are quicker to build and to drive.
std::pair<Material, double> equivalent(const Material &material, double angle);

/// How far a Hodgdon material is from keeping restriction vi, as a share of g; 0 for other laws.
double restriction_deficit(const Material &material);

} // namespace remanence::internal
