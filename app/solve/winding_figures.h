// Induced voltages, and what a winding shows at its terminals.
#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

/// Their headings and values, for history.csv.
std::vector<std::pair<std::string, double>> winding_columns(const Model &model, const Row &row);

/// For the resolved input; each phase is also among the coils.
Json winding_input_json(const Case &input);

/// For summary.json and the terminal: each winding's turns, and its RMS values in the last period.
Json winding_json(const Record &record);
std::string winding_text(const Record &record);

} // namespace remanence::internal
