// Which of a file's tables are read, and how several become one.
#pragma once

#include "material/io/columns.h"

#include <functional>

namespace remanence::internal {

/// The tables whose own headings pass the test, or else the first and those headed like it. A
/// warning names the others.
std::vector<TextTable>
tables_that_serve(std::vector<TextTable> tables,
                  const std::function<bool(const std::vector<Heading> &)> &could_serve);

/// One under another, in the units of the first. Throws InputError if their columns differ.
TextTable joined(const std::vector<TextTable> &parts);

/// Warns that several tables were read as one.
void mention_joining(const std::vector<TextTable> &parts);

} // namespace remanence::internal
