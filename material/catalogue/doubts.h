#pragma once

#include <remanence/parameters.h>

namespace remanence::internal {

/// A value that its law accepts, but that no real material has.
struct Doubt {
  std::string parameter;
  std::string text; ///< with what was probably meant
};

/// Of parameters that have passed their table's checks. They are judged by unit and by name, so a
/// user's own law is covered too.
std::vector<Doubt> doubts_about(const std::vector<Parameter> &table, const Parameters &parameters);

} // namespace remanence::internal
