// Carries a history across a change of its mesh or its quadratures.
//
// Each new point takes the whole state of the nearest old point. A mean or a projection of states
// could be one that the law cannot reach. Losses are no state, so merged cells average them.
#pragma once

#include "plugin/history/courier.h"
#include "plugin/history/depot.h"

#include <remanence/history.h>

namespace remanence::internal {

template <int dim>
class MeshTransfer {
public:
  /// Collective; before the change.
  explicit MeshTransfer(const History<dim> &history);

  /// Collective; after it. Throws InputError on all ranks, and may then be tried again.
  void restore(History<dim> &history);

private:
  Depot depot;
  std::unique_ptr<Courier<dim>> courier; ///< of the depot's tickets
};

} // namespace remanence::internal
