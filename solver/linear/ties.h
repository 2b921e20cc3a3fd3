#pragma once

#include <map>
#include <vector>

namespace remanence::internal {

/// Entries of the potential, each with its weight.
using WeightedSum = std::vector<std::pair<unsigned int, double>>;
/// Entries that are no unknowns, each with the sum that it equals.
using Ties = std::map<unsigned int, WeightedSum>;

} // namespace remanence::internal
