#pragma once

#include <string>

namespace remanence::internal {

/// A flag's value in SI, or 0 if it was not given. Throws InputError unless it is positive.
double positive_quantity(const std::string &flag, const std::string &text,
                         const std::string &si_unit);

} // namespace remanence::internal
