// Keeps users' text as text in the files that we write.
#pragma once

#include <string>
#include <vector>

namespace remanence::internal {

/// For HTML and SVG, in content and in quoted attributes.
std::string escape_markup(const std::string &text);

/// A line of headings. One that a spreadsheet would run as a formula gets a leading apostrophe.
std::string csv_header(const std::vector<std::string> &headings);

std::string csv_row(const std::vector<double> &numbers);

} // namespace remanence::internal
