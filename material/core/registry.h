#pragma once

#include <remanence/material.h>

namespace remanence::internal {

/// Throws ParameterError about "law" if there is none of that name.
const LawDescription &find_law(const std::string &name);

/// Like make_law, but it leaves the law's warnings to the caller.
std::shared_ptr<const Law> build_quietly(const Material &material);

} // namespace remanence::internal
