// The library's own laws. Each is a file or a folder here, and one line in the registry.
#pragma once

#include <remanence/material.h>

namespace remanence::internal {

LawDescription describe_linear();
LawDescription describe_curve();
LawDescription describe_jiles_atherton();
LawDescription describe_hodgdon();
LawDescription describe_hodgdon_isoperm();
LawDescription describe_hodgdon_uniaxial();

} // namespace remanence::internal
