// The files of magnetometers and of TEAM problem 32, as plain tables.
#pragma once

#include "material/io/text_table.h"

#include <optional>

namespace remanence::internal {

struct InstrumentFile {
  TextTable table;
  std::optional<double> angle = {}; ///< radians, if the file says
};

/// Nothing if the text is in none of these formats. Throws InputError.
std::optional<InstrumentFile> parse_instrument_file(const std::string &text,
                                                    const std::string &name);

} // namespace remanence::internal
