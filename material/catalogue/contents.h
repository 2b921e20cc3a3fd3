// The library's own laws and effects.
#pragma once

#include "material/effects/effect.h"

#include <remanence/material.h>

namespace remanence::internal {

std::vector<LawDescription> built_in_laws();

/// From the innermost to the outermost.
std::vector<EffectDescription> built_in_effects();

} // namespace remanence::internal
