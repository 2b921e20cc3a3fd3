// The paper's own route from reference points to parameters.
#pragma once

#include "material/core/data_sheet.h"

namespace remanence::internal {

/// The constants of Hodgdon's (6), by her (7) as corrected in docs/hodgdon.md. The tip is the
/// closure point. Nothing if the sheet lacks an entry or (7) has no solution. alpha and r default
/// as in the law.
std::optional<Parameters> hodgdon_constants(const DataSheet &sheet, double alpha = 10,
                                            double r = 1.05);

} // namespace remanence::internal
