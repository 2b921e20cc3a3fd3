// The paper's own route from reference points to parameters.
#pragma once

#include "material/core/data_sheet.h"

namespace remanence::internal {

/// Ms, a, k, c and alpha of the 1992 form, by iterating equations (18), (29), (36) and (40) of
/// Jiles, Thoelke and Devine. Nothing if the sheet lacks an entry or the iteration does not settle.
std::optional<Parameters> jiles_iteration(const DataSheet &sheet, double alpha_seed);

} // namespace remanence::internal
