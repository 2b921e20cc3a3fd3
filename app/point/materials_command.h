#pragma once

#include <string>

namespace remanence::internal {

/// `remanence materials`: the list, one built-in as a material file, or one law's parameters.
void materials_command(const std::string &name);

/// Every law's parameters in Markdown, which is docs/parameters.md.
void print_parameter_reference();

} // namespace remanence::internal
