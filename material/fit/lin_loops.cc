// Lin, Zhou, Lu, Chen and Rosu, "Construction of magnetic hysteresis loops from the normal BH curve
// and intrinsic coercivity". A rising branch is M = Man(hre(H)). Man is the normal curve, carried
// on below its steepest point T along the tangent there and sheared through the origin. hre is two
// parabolas through both tips and the coercive point.

#include <remanence/lin_loops.h>

#include "material/core/monotone_spline.h"
#include "material/core/root.h"
#include "material/core/validation.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <algorithm>

namespace remanence {
namespace {

using internal::MonotoneSpline;

MonotoneSpline magnetisation_of(const Curve &curve) {
  if (curve.H.size() < 3 || curve.B.size() != curve.H.size())
    throw InputError("a normal curve needs three or more points; add some");
  auto [H, M] =
      internal::rising_from_origin("normal curve", {{"H", "A/m"}, {"B", "T"}}, {curve.H, curve.B});
  // In saturation, rounding can make B - mu0 H dip.
  for (std::size_t i = 1; i < H.size(); ++i)
    M[i] = std::max(M[i] / mu0 - H[i], M[i - 1]);
  if (!(M.back() > 0))
    throw InputError("the normal curve lies below that of vacuum; check its units");
  return {H, M};
}

class Construction {
public:
  Construction(const Curve &curve, const double coercivity)
      : M(magnetisation_of(curve)), hs(curve.H.back()), hci(coercivity), steepest(M(0.0).slope) {
    constexpr int n_parts = 50;
    constexpr double rounding = 1e-9; // so that of equal slopes the first counts
    for (std::size_t i = 0; i < curve.H.size(); ++i)
      for (int part = 0; part < n_parts; ++part) {
        const double low = i == 0 ? 0 : curve.H[i - 1],
                     h = low + (curve.H[i] - low) * part / n_parts;
        if (M(h).slope > steepest * (1 + rounding)) {
          steepest = M(h).slope;
          ht = h;
        }
      }
    hcim = ht - M(ht).value / steepest;
    if (!(hci >= hcim && hci < hs))
      throw InputError(fmt::format(
          "the coercivity {:g} A/m does not suit this normal curve, whose steepest tangent meets "
          "the H axis at {:.4g} A/m; give one from there to its last point, {:g} A/m",
          hci, hcim, hs));
  }

  MeasuredLoop loop(const double tip) const {
    if (!(tip > 0 && tip <= hs))
      throw InputError(fmt::format(
          "the amplitude {:g} A/m is not on the normal curve; give one up to {:g} A/m", tip, hs));
    const double top = (tip >= ht ? tip - hcim : M(tip).value / steepest) * hs / (hs - hcim);
    const double hc = tip >= ht ? hcim + (tip - ht) / (hs - ht) * (hci - hcim)
                                : std::max(0.0, tip - (hs - tip) / (hs - top) * top);
    const double k1 = hc <= tip / 3 ? top / (tip - hc) : 2 * top / (tip + hc);
    const double k0 = 2 * top / (tip + hc) - k1, k2 = 2 * top / (tip - hc) - k1;
    const auto rising_M = [&](const double h) {
      const double x = h - hc, curvature = x >= 0 ? (k2 - k1) / (tip - hc) : (k1 - k0) / (tip + hc);
      return anhysteretic(x * (k1 + curvature * x / 2));
    };

    // Points crowd round the coercivity, where the branch is steep.
    constexpr int n_each_side = 100;
    const double width = std::max(hc, 0.2 * M(tip).value / steepest + 1e-9 * tip);
    MeasuredLoop result{tip, {}};
    for (int i = -n_each_side; i <= n_each_side; ++i) {
      const double h = hc + width * std::sinh(std::asinh((i < 0 ? tip + hc : tip - hc) / width) *
                                              i / n_each_side);
      result.falling.H.push_back(-h);
      result.falling.B.push_back(-mu0 * (h + rising_M(h)));
    }
    return result;
  }

  double field_for(const double share) const {
    return internal::root_between([&](double h) { return M(h).value - share * M(hs).value; }, 0,
                                  hs);
  }

private:
  double anhysteretic(const double hre) const {
    const double h = hcim + std::abs(hre) * (hs - hcim) / hs;
    return std::copysign(h >= ht ? M(h).value : steepest * (h - hcim), hre);
  }

  MonotoneSpline M;
  double hs, hci, steepest, ht = 0, hcim = 0;
};

} // namespace

std::vector<MeasuredLoop> lin_loops(const Curve &normal_curve, const double intrinsic_coercivity,
                                    const std::vector<double> &amplitudes) {
  const Construction construction(normal_curve, intrinsic_coercivity);
  std::vector<MeasuredLoop> loops;
  loops.reserve(amplitudes.size());
  for (const double amplitude : amplitudes)
    loops.push_back(construction.loop(amplitude));
  return loops;
}

std::vector<MeasuredLoop> lin_loops(const Curve &normal_curve, const double intrinsic_coercivity) {
  const Construction construction(normal_curve, intrinsic_coercivity);
  // The shares crowd towards the knee, where the shape of a loop changes most.
  return lin_loops(normal_curve, intrinsic_coercivity,
                   {construction.field_for(0.25), construction.field_for(0.5),
                    construction.field_for(0.7), construction.field_for(0.87),
                    normal_curve.H.back()});
}

} // namespace remanence
