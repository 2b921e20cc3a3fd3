// The columns beside H and B that tell recordings apart.
#pragma once

#include "material/fit/sweeps.h"
#include "material/io/text_table.h"

#include <set>

namespace remanence::internal {

struct Conditions {
  std::vector<bool> starts;               ///< by row: whether a new recording begins there
  std::optional<double> temperature = {}; ///< K
  std::vector<std::string> doubts = {};
};

/// The positions of those whose meaning is known.
std::set<std::size_t> condition_columns(const TextTable &table, const ReadOptions &options);

/// Leaves the rows that `options.where` asks for. Throws InputError.
void keep_rows(TextTable &table, const ReadOptions &options, Notes &notes);

/// Throws InputError if the rows belong to several temperatures, samples or the like.
Conditions read_conditions(const TextTable &table, const ReadOptions &options,
                           const std::vector<double> &H);

/// Says how the measurements' temperatures differ; empty if they do not.
std::string temperature_difference(const std::vector<Measurement> &measurements);

} // namespace remanence::internal
