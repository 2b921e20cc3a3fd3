// The few numbers that a data sheet gives, by name.
#pragma once

#include <remanence/fit_description.h>

#include <algorithm>

namespace remanence::internal {

using DataSheet = FitDescription::DataSheet;

inline double entry_or(const DataSheet &sheet, const std::string &key, const double fallback) {
  const auto found = sheet.find(key);
  return found == sheet.end() ? fallback : found->second;
}

inline bool has_all(const DataSheet &sheet, const std::vector<std::string> &keys) {
  return std::all_of(keys.begin(), keys.end(),
                     [&](const std::string &key) { return sheet.count(key) != 0; });
}

} // namespace remanence::internal
