// The columns beside H and B that tell recordings apart.
#pragma once

#include "material/fit/findings.h"
#include "material/io/grid.h"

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

/// The same, but a table that lacks such a column is kept whole, with a warning.
void keep_rows_if_named(TextTable &table, const ReadOptions &options, Findings &findings);

/// Throws InputError if the rows belong to several temperatures, samples or the like.
Conditions read_conditions(const TextTable &table, const ReadOptions &options,
                           const std::vector<double> &H,
                           const std::set<std::size_t> &read_elsewhere = {});

/// The same where each row is a measurement, so that one row may differ from the rest.
Conditions read_conditions_of_entries(const TextTable &table,
                                      const std::set<std::size_t> &read_elsewhere);

/// What a column of frequencies or angles says, by row. An empty cell has the value above it.
/// Throws InputError.
std::vector<Setup> setups_in_column(const Grid &grid, std::size_t column, Notes &notes);

/// Says how the measurements' temperatures differ; empty if they do not.
std::string temperature_difference(const std::vector<Measurement> &measurements);

} // namespace remanence::internal
