// The keys of a case file. The readers accept these and no others, and the reference lists them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace remanence::internal {

/// Those of the table with this heading in keys.cc.
std::vector<std::string> keys_of(std::string_view heading);

/// Every key in Markdown, which is docs/case-keys.md.
std::string case_key_reference();

} // namespace remanence::internal
