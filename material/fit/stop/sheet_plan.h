// Which constants of the sheets are given, which are assumed, and which the data decide.
#pragma once

#include "material/fit/stop/evidence.h"
#include "material/fit/stop/rounded.h"
#include "material/fit/stop/sheet_terms.h"

namespace remanence::internal {

struct SheetPlan {
  /// Throws InputError if the data need a constant that is missing, or contradict one.
  SheetPlan(const Evidence &evidence, const std::vector<Measurement> &measurements,
            Parameters fixed, std::optional<double> density);

  /// With the constants that are not free added to `known`. Without a thickness, all is static.
  SheetCycle cycle(const Flux &flux, double frequency) const;
  SheetTerms settled(SheetTerms terms) const;

  /// The hysteresis loss of a datum, before anything is fitted.
  double rough_hysteresis(const Evidence::Loss &loss) const;

  /// Leaves an assumed excess loss to the data. False if there is none, or the losses are too large
  /// for the curve even so.
  bool release_excess(const Evidence &evidence);

  Parameters parameters; ///< all that is not fitted
  Sheet sheet;
  std::array<bool, sheet_unknowns.size()> is_free = {};
  double usual_excess = 0;
  double highest_frequency = 0;
  std::vector<std::string> assumptions;

private:
  void find_sheet(const Evidence &evidence, const std::vector<Measurement> &measurements);
  void refuse_losses_below_classical(const Evidence &evidence,
                                     const std::vector<Measurement> &measurements) const;
  void plan_excess(const Evidence &evidence);

  bool is_excess_assumed = false; ///< which is then the last of the assumptions
};

/// The density that was set, or else that a file states.
std::optional<double> density_of(const std::vector<Measurement> &measurements,
                                 const Parameters &fixed);

} // namespace remanence::internal
