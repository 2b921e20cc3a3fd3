#pragma once

#include <remanence/material.h>

namespace remanence::internal {

/// Throws ParameterError about "law" if there is none of that name. The reference lasts.
const LawDescription &find_law(const std::string &name);

/// Like make_law, but it leaves the law's warnings to the caller.
std::shared_ptr<const Law> build_quietly(const Material &material);

/// The material's own law, without the keys of the effects that wrap it.
Material without_effects(Material material);

/// What a law was built from, with its defaults; null if it did not come from the registry.
std::shared_ptr<const Material> material_of(const std::shared_ptr<const Law> &law);

} // namespace remanence::internal
