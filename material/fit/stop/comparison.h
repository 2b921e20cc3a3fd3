// A material beside its data. It is driven by B, as in a loss tester, through the law itself.
#pragma once

#include "material/fit/stop/evidence.h"

#include <remanence/law.h>

namespace remanence::internal {

struct Simulated {
  Curve trace; ///< one settled period from the top, which it ends at; H is that along B
  double loss; ///< J/m^3
};

/// `across` is as in Origin. At a frequency of 0 the flux is quasi-static.
Simulated simulate(const std::shared_ptr<const Law> &law, double across, const Flux &flux,
                   double frequency);

/// Fills in all but the warnings and the verdict.
FitResult compare_by_B(const Material &material, const Evidence &evidence,
                       const std::vector<Measurement> &measurements);

/// Of the steel itself: the data know no air between the sheets.
std::shared_ptr<const Law> law_as_measured(Material material);

} // namespace remanence::internal
