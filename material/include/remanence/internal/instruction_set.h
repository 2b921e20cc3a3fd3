#pragma once

namespace remanence::internal {

/// Each includes those before it.
enum class InstructionSet { scalar, avx2, avx512 };

#ifdef __x86_64__
inline constexpr bool has_x86_lanes = true;
#else
inline constexpr bool has_x86_lanes = false;
#endif

/// By this build and the processor that it runs on.
InstructionSet widest_supported();

const char *name_of(InstructionSet set);

} // namespace remanence::internal
