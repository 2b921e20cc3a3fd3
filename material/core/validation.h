// Checks values against a parameter table.
#pragma once

#include <remanence/parameters.h>

#include <array>
#include <string>
#include <vector>

namespace remanence::internal {

bool contains(const Range &range, double number);

/// Such as "above 0" or "from 0 to 1".
std::string describe(const Range &range);

/// Where `word` is among `words`: as it is spelt, or else in another letter case.
std::optional<std::size_t> find_choice(const std::string &word,
                                       const std::vector<std::string> &words);

/// `given` with its defaults filled in, and its choices spelt as in the table. Throws
/// ParameterError.
Parameters validated(const std::vector<Parameter> &table, Parameters given);

/// Throws ParameterError unless the column rises from row to row.
void require_rising(const std::string &parameter, const Column &column,
                    const std::vector<double> &values);

/// The two columns of a rising curve through the origin, which is added if it is absent.
/// Throws ParameterError.
std::array<std::vector<double>, 2> rising_from_origin(const std::string &parameter,
                                                      const std::vector<Column> &columns,
                                                      const Value::Columns &table);

/// Throws ParameterError unless the parameter is there exactly when it is `needed` by `user`.
void require_only_if(const Parameters &parameters, const std::string &name, bool needed,
                     const std::string &user);

} // namespace remanence::internal
