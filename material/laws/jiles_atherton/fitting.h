#pragma once

#include <remanence/fit_description.h>

namespace remanence::internal {

FitDescription jiles_atherton_fitting();

} // namespace remanence::internal
