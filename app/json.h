#pragma once

#include "material/commands/json.h"

namespace remanence::internal {

/// A file name need not be valid UTF-8, so stray bytes are replaced rather than refused.
inline std::string to_text(const Json &json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace remanence::internal
