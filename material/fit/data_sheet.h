// Reference points: the few numbers that a data sheet gives.
#pragma once

#include "material/core/data_sheet.h"
#include "material/io/setting.h"

#include <remanence/material.h>
#include <remanence/measurement.h>

namespace remanence::internal {

DataSheet read_data_sheet(const Setting &root);

/// Throws InputError if the entries are too few, or no loop can have them.
void check_data_sheet(const DataSheet &sheet);

/// The points that a measured loop shows: Hm, Bm, mu_m, Br, mu_r, Hc, Hci and mu_c, where it has
/// them.
DataSheet reference_points(const MeasuredLoop &loop);

/// Every entry, as the material's own loop of that amplitude gives it.
DataSheet simulate_data_sheet(const Material &material, double amplitude, double angle);

/// The area of the whole loop in J/m^3; NaN if the branch stops short of a tip. With a bias,
/// the area is the mean of this over both branches.
double loop_area(const MeasuredLoop &loop);

} // namespace remanence::internal
