#pragma once

#include <remanence/law.h>
#include <remanence/parameters.h>

#include <memory>

namespace remanence::internal {

std::shared_ptr<const Law> standard_jiles_atherton(const Parameters &parameters);
std::shared_ptr<const Law> jiles_atherton_of_1992(const Parameters &parameters);

} // namespace remanence::internal
