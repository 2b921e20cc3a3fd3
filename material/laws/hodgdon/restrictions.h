// The restrictions i to vi under which Hodgdon's laws give sound loops.
#pragma once

#include "material/laws/hodgdon/memory_integral.h"

#include <string>

namespace remanence::internal {

/// A warning for each restriction that fails, saying where. The formulas meet i, ii, iv and v by
/// construction, and tables that break i or iv are refused when they are read.
std::vector<std::string> broken_restrictions(const HodgdonFunctions &functions,
                                             const MemoryIntegral &memory, double alpha,
                                             bool is_isoperm);

} // namespace remanence::internal
