// Tables of loss against frequency and peak flux density, as makers and laboratories lay them out.
#pragma once

#include "material/fit/findings.h"
#include "material/io/grid.h"

namespace remanence::internal {

/// Whether a grid has losses, and is not a loop with a running sum of its loss.
bool holds_losses(const Grid &grid);

/// Adds the losses of such a grid, and the normal curve if H stands beside them. `text` may give
/// their unit. Throws InputError.
void read_losses(Grid grid, const std::vector<TextLine> &text, const ReadOptions &options,
                 Findings &findings);

/// Why no material has this loss, as part of a message; empty if one may.
std::string absurdity_of(const MeasuredLoss &loss);

/// Such as "2.7 W/kg at 1.5 T and 50 Hz", in any order. Throws InputError, to which the caller adds
/// the place.
MeasuredLoss parse_loss_figure(const std::string &text);

} // namespace remanence::internal
