// Whether the point in 1.450 marks decimals, where no number in the file tells.
#pragma once

#include "material/io/heading.h"
#include "material/io/text_table.h"

namespace remanence::internal {

/// Throws InputError if every point could mark thousands, and the file suggests that it does.
void refuse_points_for_thousands(const TextTable &table, const std::vector<Heading> &headings);

} // namespace remanence::internal
