// In 3D, a change of current that the extrapolation missed would put all of T into the iron, and
// saturate it. The potential of one ampere in unmagnetised iron takes that out of the guess.
#pragma once

#include "plugin/solver/hanging_nodes.h"

namespace remanence::internal {

/// Every member is by coil, and empty in 2D.
struct CoilPredictor {
  std::vector<DofVector> responses;
  std::vector<double> last_currents;
  std::vector<double> trends; ///< per unit time

  CoilPredictor(const std::size_t n_coils, const DofVector &zero)
      : responses(n_coils, zero), last_currents(n_coils), trends(n_coils) {}

  void correct(const std::vector<double> &currents, const double span, DofVector &guess) const {
    for (std::size_t coil = 0; coil < responses.size(); ++coil)
      guess.add(currents[coil] - last_currents[coil] - span * trends[coil], responses[coil]);
  }

  void commit(const std::vector<double> &currents, const double span) {
    for (std::size_t coil = 0; coil < responses.size(); ++coil)
      trends[coil] = (currents[coil] - std::exchange(last_currents[coil], currents[coil])) / span;
  }
};

} // namespace remanence::internal
