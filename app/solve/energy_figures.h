// A run's energy, balance and inductances, as columns, for the summary, and for the report.
#pragma once

#include "app/solve/record.h"

namespace remanence::internal {

/// Headings with their numbers.
std::vector<std::pair<std::string, double>> energy_columns(const Model &model,
                                                           const Observations &observed);

/// Each is empty if the case asks for none of these, or no step is done.
Json energy_json(const Record &record);
std::string energy_html(const Record &record);
std::string energy_text(const Record &record);

void warn_of_imbalance(const Record &record);

} // namespace remanence::internal
