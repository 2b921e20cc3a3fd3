#pragma once

#include "plugin/checkpoint/checkpoint_file.h"

#include <remanence/law.h>

#include <memory>

namespace remanence::internal {

/// Adds a law's state names, and its name and parameters if it came from the registry. Parameters
/// at their defaults are left out, so that a later release may add one.
void identify(const std::shared_ptr<const Law> &law, unsigned int material_id,
              unsigned int n_components, Identity &identity);

/// Throws InputError at the first difference.
void require_same(const Identity &saved, const Identity &present,
                  const std::filesystem::path &file);

} // namespace remanence::internal
