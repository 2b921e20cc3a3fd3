// Runs a kernel in the lanes of one target. Include it through avx2.h or avx512.h.
#pragma once

#include "material/core/simd/pack.h"

#include <remanence/internal/kernel_law.h>

HWY_BEFORE_NAMESPACE();
namespace remanence::internal::HWY_NAMESPACE {

template <int n, typename Kernel>
REMANENCE_FLATTEN std::size_t run_packs(const Update<Kernel> &update, const Given given,
                                        const Batch &batch, std::size_t point) {
  for (; point + n_lanes<Pack> <= batch.n_points; point += n_lanes<Pack>)
    update.template run<n>(given, Step<Pack>{batch, point});
  return point;
}

} // namespace remanence::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace remanence::internal {

template <InstructionSet set, typename Kernel>
std::size_t update_packs(const Update<Kernel> &update, const Given given, const Batch &batch,
                         const std::size_t first) {
  if (batch.n_components == 2)
    return HWY_NAMESPACE::run_packs<2>(update, given, batch, first);
  if (batch.n_components == 3)
    return HWY_NAMESPACE::run_packs<3>(update, given, batch, first);
  return first;
}

constexpr InstructionSet this_set =
    HWY_TARGET == HWY_AVX2 ? InstructionSet::avx2 : InstructionSet::avx512;

} // namespace remanence::internal
