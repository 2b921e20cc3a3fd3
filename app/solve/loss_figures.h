// A run's losses by region and kind: since the start, and as a power in its last whole period.
#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

/// A stretch of a run, counted in steps. Its ends need not be whole.
struct Stretch {
  double from, to;
};

/// How much a total rises over a stretch. It is zero at first, and linear between the rows.
double rise_over(const Stretch &stretch, const Record &record,
                 const std::function<double(const Observations &)> &total);

/// The last of the whole periods that the rows cover, counted from t = 0.
std::optional<Stretch> last_period(const Record &record);

/// Such as "from t = 0.02 to 0.04 s".
std::string describe(const Stretch &stretch, const Case &input);

/// The kilograms of a region's material in a cubic metre of the region, if it has a density.
std::optional<double> mass_density(const Material &material);

struct LossFigure {
  std::string unit, key; ///< the key is the unit as summary.json spells it
  double whole;
  std::vector<double> parts; ///< by kind
};

struct RegionLoss {
  std::string name, law;
  std::vector<std::string> kinds; ///< none unless there are several
  std::optional<double> mass;
  std::vector<double> by_cycle; ///< in J
  /// J since the start; W if there is a last period; and W/kg if there is also a mass.
  std::vector<LossFigure> figures;
};

/// Of the regions that have memory or conduct. The record must have its volumes.
std::vector<RegionLoss> region_losses(const Record &record);

} // namespace remanence::internal
