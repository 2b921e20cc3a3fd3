// Checks values against a parameter table.
#pragma once

#include <remanence/parameters.h>

#include <string>
#include <vector>

namespace remanence::internal {

bool contains(const Range &range, double number);

/// Such as "above 0" or "from 0 to 1".
std::string describe(const Range &range);

/// `given` with its defaults filled in. Throws ParameterError.
Parameters validated(const std::vector<Parameter> &table, Parameters given);

/// Throws ParameterError unless the column rises from row to row.
void require_rising(const std::string &parameter, const Column &column,
                    const std::vector<double> &values);

} // namespace remanence::internal
