// The losses by region and kind, for people to read. Both are empty if no region has memory.
#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

std::string loss_text(const Record &record);
std::string loss_html(const Record &record);

} // namespace remanence::internal
