#include "material/effects/sheet_step.h"

#include <remanence/constants.h>

#include <algorithm>

namespace remanence::internal {
namespace {

/// The sheets' dH/dB is held to this many times air's, or rounding would lose the law's own beside
/// it. That is a step of 1e-12 s or less, in which light barely crosses the sheet.
constexpr double largest_stiffness = 1e6 / mu0;

/// The mean of (1 - exp(-t))^2 from t = 0 to z, given gain = 1 - exp(-z).
double mean_square_gain(const double z, const double gain) {
  if (gain > 0.1)
    return 1 - (gain + gain * gain / 2) / z;
  // That cancels here, but is the series of z = -log(1 - gain) from its third term on.
  double sum = 0;
  for (int power = 18; power >= 3; --power)
    sum = gain * sum + 1.0 / power;
  return z > 0 ? gain * gain * sum * (gain / z) : 0;
}

template <int n>
void add_one_by_one(const SheetStep &sheets, const Batch &batch, const std::size_t first) {
  for (std::size_t point = first; point < batch.n_points; ++point)
    sheets.add_at<n, double>(batch, point);
}

} // namespace

SheetStep::SheetStep(const Sheet &sheet, const Place &place, const double time_step)
    : sheet(sheet), place(place), time_step(time_step),
      per_second(time_step > 0 ? std::min(1 / time_step, largest_stiffness / (sheet.classical_drag +
                                                                              excess_scale()))
                               : std::nan("")) {
  const Ladder ladder(sheet.classical_drag, sheet.skin_mu_r);
  direct = sheet.skin_share * ladder.direct + (1 - sheet.skin_share) * sheet.classical_drag;
  for (std::size_t k = 0; k < elements.size(); ++k) {
    const double drag = sheet.skin_share * ladder.elements[k].drag, lag = ladder.elements[k].lag,
                 z = time_step / lag, gain = -std::expm1(-z);
    elements[k] = {drag, gain, drag * lag * gain * (1 - gain / 2), drag * lag * gain * gain,
                   drag * mean_square_gain(z, gain)};
  }
}

void SheetStep::add_to(const Batch &batch, const InstructionSet widest) const {
  std::size_t n_packed = 0;
  if constexpr (has_x86_lanes) {
    if (widest >= InstructionSet::avx512)
      n_packed = add_in_packs<InstructionSet::avx512>(*this, batch, n_packed);
    if (widest >= InstructionSet::avx2)
      n_packed = add_in_packs<InstructionSet::avx2>(*this, batch, n_packed);
  }
  constexpr std::array by_components = {add_one_by_one<1>, add_one_by_one<2>, add_one_by_one<3>};
  by_components[batch.n_components - 1](*this, batch, n_packed);
}

} // namespace remanence::internal
