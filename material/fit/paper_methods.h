// The two papers' own routes from reference points to parameters.
#pragma once

#include "material/fit/data_sheet.h"

namespace remanence::internal {

/// Ms, a, k, c and alpha of the 1992 form, by iterating equations (18), (29), (36) and (40) of
/// Jiles, Thoelke and Devine. Nothing if the sheet lacks an entry or the iteration does not settle.
std::optional<Parameters> jiles_iteration(const DataSheet &sheet, double alpha_seed);

/// The constants of Hodgdon's (6), by her (7) as corrected in docs/hodgdon.md. The tip is the
/// closure point. Nothing if the sheet lacks an entry or (7) has no solution.
std::optional<Parameters> hodgdon_constants(const DataSheet &sheet, double alpha = 10,
                                            double r = 1.05);

} // namespace remanence::internal
