// Reads a law's FitDescription, and supplies what it leaves out.
#pragma once

#include "material/core/fitting.h"
#include "material/fit/data_sheet.h"

namespace remanence::internal {

/// With its law and its choices spelt as the registry has them. Throws InputError for a law that
/// cannot be fitted, or an unknown choice.
Material fittable(Material fixed);

const FitDescription &fitting_of(const Material &material);

/// Throws InputError if the law cannot be fitted to these measurements, in so many directions.
void check_directions(const Material &fixed, const std::vector<Measurement> &measurements,
                      std::size_t n_directions);

/// In the order in which they are decoded. Throws InputError if one cannot be searched for.
std::vector<Unknown> unknowns_of(const Material &fixed, const Outline &outline);

/// A plausible value of every unknown, for one direction.
Parameters guess(const Material &fixed, const Outline &outline, bool is_first, Dice &dice);

Parameters stated_by(const DataSheet &sheet, const Material &fixed);

std::pair<Material, double> equivalent(const Material &material, double angle);

/// 0 for a law without a restriction.
double restriction_deficit(const Material &material);

} // namespace remanence::internal
