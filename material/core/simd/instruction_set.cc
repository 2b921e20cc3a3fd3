#include <remanence/internal/instruction_set.h>

#include <hwy/targets.h>

#include <cstdint>

namespace remanence::internal {

InstructionSet widest_supported() {
  static const InstructionSet widest = [] {
    const std::int64_t targets = hwy::SupportedTargets();
    if (!has_x86_lanes || (targets & HWY_AVX2) == 0)
      return InstructionSet::scalar;
    return (targets & HWY_AVX3) != 0 ? InstructionSet::avx512 : InstructionSet::avx2;
  }();
  return widest;
}

const char *name_of(const InstructionSet set) {
  constexpr const char *names[] = {"scalar", "AVX2", "AVX-512"};
  return names[static_cast<int>(set)];
}

} // namespace remanence::internal
