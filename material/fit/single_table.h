// A table of one H and one B, measured under one set of conditions.
#pragma once

#include "material/fit/sweeps.h"
#include "material/io/text_table.h"

#include <set>

namespace remanence::internal {

/// Every row as H and B, from whichever quantities the table holds. Throws InputError.
Curve points_of(const TextTable &table, const ReadOptions &options, Notes &notes,
                std::set<std::size_t> read_elsewhere = {});

/// By rising H, if H is never negative and crosses its range once.
std::optional<Curve> as_normal_curve(Curve points);

/// The loops or the normal curve. Throws InputError if the rows belong to several conditions.
Measurement parse_single_table(const std::string &text, const std::string &name,
                               const ReadOptions &options);

} // namespace remanence::internal
