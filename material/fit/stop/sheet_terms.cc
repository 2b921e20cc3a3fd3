#include "material/fit/stop/sheet_terms.h"

#include <remanence/constants.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

/// Higher ones are mostly noise, which a derivative would amplify.
constexpr std::size_t max_harmonic = 40;

/// The flux, with each harmonic multiplied by `response` at its number.
template <typename Response>
std::vector<double> filtered(const Flux &flux, const Response &response) {
  const std::size_t n = flux.size();
  std::vector<std::complex<double>> turns(n);
  for (std::size_t i = 0; i < n; ++i)
    turns[i] = std::polar(1.0, 2 * pi * static_cast<double>(i) / static_cast<double>(n));
  std::vector<double> result(n);
  for (std::size_t k = 1; k <= max_harmonic && 2 * k < n; ++k) {
    std::complex<double> amplitude;
    for (std::size_t i = 0; i < n; ++i)
      amplitude += flux[i] * std::conj(turns[i * k % n]);
    amplitude *= 2 / static_cast<double>(n) * response(static_cast<double>(k));
    for (std::size_t i = 0; i < n; ++i)
      result[i] += (amplitude * turns[i * k % n]).real();
  }
  return result;
}

} // namespace

void SheetTerms::add(const double weight, const SheetTerms &other) {
  known += weight * other.known;
  for (std::size_t i = 0; i < per_unit.size(); ++i)
    per_unit[i] += weight * other.per_unit[i];
}

SheetCycle::SheetCycle(const Sheet &sheet, Flux samples, const double frequency)
    : flux(std::move(samples)), fields(flux.size()) {
  if (frequency == 0)
    return;
  const double drag = sheet.classical_drag;
  const Ladder ladder(drag, sheet.skin_mu_r);
  const std::vector<double> rate =
      filtered(flux, [&](double k) { return std::complex<double>(0, 2 * pi * k * frequency); });
  const std::vector<double> skin =
      drag > 0 ? filtered(flux, [&](double k) { return ladder.H_per_B(k * frequency); })
               : std::vector<double>(flux.size());
  for (std::size_t i = 0; i < flux.size(); ++i) {
    const double v = rate[i], squared = flux[i] * flux[i],
                 root = v / std::sqrt(std::hypot(v, excess_rounding_rate));
    fields[i] = {sheet.skin_share * skin[i] + (1 - sheet.skin_share) * drag * v,
                 {root, squared * root, squared * drag * v, v}};
    total.add(v / frequency / static_cast<double>(flux.size()), fields[i]);
  }
}

SheetTerms SheetCycle::field(const double B, const bool is_rising) const {
  const std::size_t n = flux.size(),
                    turn = std::min_element(flux.begin(), flux.end()) - flux.begin();
  const double sign = is_rising ? 1 : -1;
  std::size_t i = is_rising ? turn : 0;
  while (i + 1 < (is_rising ? n : turn) && sign * flux[i + 1] < sign * B)
    ++i;
  const std::size_t next = (i + 1) % n;
  const double step = flux[next] - flux[i],
               share = step == 0 ? 0 : std::clamp((B - flux[i]) / step, 0.0, 1.0);
  SheetTerms result;
  result.add(1 - share, fields[i]);
  result.add(share, fields[next]);
  return result;
}

} // namespace remanence::internal
