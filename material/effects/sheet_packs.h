// Runs a SheetStep in the lanes of one target. Include it after core/simd/avx2.h or avx512.h.
#pragma once

#include "material/core/simd/update_packs.h"
#include "material/effects/sheet_step.h"

HWY_BEFORE_NAMESPACE();
namespace remanence::internal::HWY_NAMESPACE {

/// Works on copies, so that the compiler knows that no output overwrites them.
template <int n>
REMANENCE_FLATTEN std::size_t add_sheets(const SheetStep sheets, const Batch batch,
                                         std::size_t point) {
  for (; point + n_lanes<Pack> <= batch.n_points; point += n_lanes<Pack>)
    sheets.add_at<n, Pack>(batch, point);
  return point;
}

} // namespace remanence::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace remanence::internal {

template <InstructionSet set>
std::size_t add_in_packs(const SheetStep &sheets, const Batch &batch, const std::size_t first) {
  if (batch.n_components == 2)
    return HWY_NAMESPACE::add_sheets<2>(sheets, batch, first);
  if (batch.n_components == 3)
    return HWY_NAMESPACE::add_sheets<3>(sheets, batch, first);
  return first;
}

} // namespace remanence::internal
