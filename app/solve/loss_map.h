#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

/// Collective. The loss density of the last period, or else since the start, from the cells at the
/// end of a run. Nothing if the run has failed or has lost nothing.
std::optional<FieldPicture> draw_loss_map(const Record &record, const std::vector<CellField> &cells,
                                          MPI_Comm communicator);

} // namespace remanence::internal
