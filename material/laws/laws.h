// The library's own laws. Each is one file here, and one line in the registry.
#pragma once

#include <remanence/material.h>

namespace remanence::internal {

LawDescription describe_linear();
LawDescription describe_curve();
LawDescription describe_jiles_atherton();

} // namespace remanence::internal
