// How far a fit is from its data, for people and for scripts.
#pragma once

#include "material/commands/json.h"

#include <remanence/fit.h>

namespace remanence::internal {

/// Quoted, and without its folder.
std::string file_name(const std::string &path);

std::string errors_as_text(const FitResult &result, const std::vector<Measurement> &measurements);
Json errors_as_json(const FitResult &result, const std::vector<Measurement> &measurements);

} // namespace remanence::internal
