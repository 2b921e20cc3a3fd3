// The text of history.csv and lines.csv.
#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

std::string history_header(const Case &input);
std::string history_row(const Case &input, const Row &row);

/// One step's rows of lines.csv.
std::string lines_csv(const Case &input, double time,
                      const std::vector<std::vector<LineReading>> &lines, bool with_header);

} // namespace remanence::internal
