// Every datum of a fit as one row of a linear least-squares problem.
#pragma once

#include "material/fit/stop/sheet_plan.h"
#include "material/fit/stop/unknowns.h"

namespace remanence::internal {

/// The law's tables, and the constants of its sheets that `plan` leaves free.
Parameters solve_for_stops(const Evidence &evidence, const SheetPlan &plan, double Bs);

/// Where the data give no loss, that of hysteresis is taken to grow as this power of B.
inline constexpr double steinmetz_power = 1.75;

} // namespace remanence::internal
