#pragma once

#include <vector>

namespace remanence::internal {

/// Each includes those before it.
enum class InstructionSet { scalar, avx2, avx512 };

#ifdef __x86_64__
inline constexpr bool has_x86_lanes = true;
#else
inline constexpr bool has_x86_lanes = false;
#endif

/// Of the processor that this runs on.
InstructionSet widest_supported();

/// From scalar to the widest.
std::vector<InstructionSet> supported_instruction_sets();

const char *name_of(InstructionSet set);

} // namespace remanence::internal
