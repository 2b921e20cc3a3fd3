#pragma once

#include <remanence/measurement.h>

namespace remanence::internal {

/// The loops or the normal curve in the decoded text of a table or an instrument's file.
Measurement parse_measurement(const std::string &text, const std::string &name,
                              const ReadOptions &options);

/// All that such a text holds, by angle.
std::vector<Measurement> parse_measurements(const std::string &text, const std::string &name,
                                            const ReadOptions &options);

} // namespace remanence::internal
