#include "material/fit/stop/evidence.h"

#include "material/core/data_sheet.h"
#include "material/core/interpolation.h"
#include "material/core/monotone_spline.h"
#include "material/core/plausibility.h"
#include "material/core/validation.h"

#include <remanence/constants.h>

#include <fmt/format.h>

namespace remanence::internal {
namespace {

/// Data whose squared sines differ by less lie in one direction.
constexpr double same_direction = 1e-3;

double across_of(const Measurement &measurement) {
  return std::pow(std::sin(measurement.angle.value_or(0)), 2);
}

Curve checked_curve(const Curve &given) {
  if (given.H.size() < 3 || given.B.size() != given.H.size())
    throw InputError("a normal curve needs three points or more; add some");
  try {
    // Noise in saturation may leave B level, but a fall of this share is a slip.
    constexpr double slip = 0.02;
    for (std::size_t i = 1; i < given.B.size(); ++i)
      if (given.B[i] < (1 - slip) * given.B[i - 1])
        require_rising("normal curve", {"B", "T"}, given.B);
    Curve points = pooled(given);
    while (points.H.size() > 2 && !(points.H[0] > 0 && points.B[0] > 0)) {
      points.H.erase(points.H.begin());
      points.B.erase(points.B.begin());
    }
    require_rising("normal curve", {"H", "A/m"}, points.H);
    if (points.H.size() < 2 || !(points.H[0] > 0 && points.B[0] > 0))
      throw InputError("B does not rise along the normal curve; check its columns");
    return points;
  } catch (const ParameterError &error) {
    throw InputError(error.what());
  }
}

/// The part in the first quadrant, from the origin, with every slope at least vacuum's.
Curve made_physical(const Curve &points) {
  Curve result{{0}, {0}};
  for (std::size_t i = 0; i < points.H.size(); ++i)
    if (points.H[i] > result.H.back() && points.B[i] > 0) {
      result.B.push_back(
          std::max(points.B[i], result.B.back() + mu0 * (points.H[i] - result.H.back())));
      result.H.push_back(points.H[i]);
    }
  return result;
}

/// With points between those given, so that a sparse table's knee is not cut.
Curve filled_in(const Curve &sparse) {
  constexpr int n_parts = 8;
  const MonotoneSpline spline(sparse.B, sparse.H);
  Curve dense{{0}, {0}};
  for (std::size_t i = 1; i < sparse.B.size(); ++i)
    for (int part = 1; part <= n_parts; ++part) {
      dense.B.push_back(sparse.B[i - 1] + (sparse.B[i] - sparse.B[i - 1]) * part / n_parts);
      dense.H.push_back(spline(dense.B.back()).value);
    }
  return made_physical(dense);
}

/// The branch on which |B| grows to its farther tip, turned into the first quadrant.
Curve outward_branch(const Cycle &cycle) {
  const bool is_up = cycle.falling.B.empty() ||
                     (!cycle.rising.B.empty() && cycle.rising.B.back() >= -cycle.falling.B.front());
  Curve branch = is_up ? cycle.rising : Curve();
  for (std::size_t i = cycle.falling.B.size(); i > 0 && !is_up; --i) {
    branch.H.push_back(-cycle.falling.H[i - 1]);
    branch.B.push_back(-cycle.falling.B[i - 1]);
  }
  return branch;
}

} // namespace

Evidence::Evidence(const std::vector<Measurement> &measurements,
                   const std::optional<double> density) {
  double least = 1, most = 0;
  for (const Measurement &measurement : measurements) {
    least = std::min(least, across_of(measurement));
    most = std::max(most, across_of(measurement));
  }
  const bool is_isotropic = most - least < same_direction;
  const auto for_each_measurement = [&](const auto &add) {
    for (std::size_t m = 0; m < measurements.size(); ++m)
      try {
        add(measurements[m], Origin{m, is_isotropic ? 0 : across_of(measurements[m])});
      } catch (const InputError &error) {
        throw InputError(measurements[m].name + ": " + error.what());
      }
  };
  for_each_measurement([&](const auto &data, const Origin &origin) { add_curves(data, origin); });
  outlines = {outline_near(0)};
  if (!is_isotropic)
    outlines.push_back(outline_near(1));
  if (outlines.front().B.size() < 3 || outlines.back().B.size() < 3)
    throw InputError("fit: a `stop` law needs a normal curve or a loop, and the data hold neither; "
                     "add one. A few reference points alone suit jiles-atherton");
  for_each_measurement(
      [&](const auto &data, const Origin &origin) { add_losses(data, origin, density); });
  if (losses.empty() && crossings.empty() && loops.empty())
    throw InputError("fit: a normal curve says nothing of loss; add a loss table, a loop, a figure "
                     "such as --loss \"2.7 W/kg at 1.5 T and 50 Hz\", or --coercivity");
  for (const Curve &outline : outlines) {
    largest_B = std::max(largest_B, outline.B.back());
    for (std::size_t i = 1; i < outline.B.size(); ++i)
      largest_mu_r = std::max(largest_mu_r, outline.B[i] / (mu0 * outline.H[i]));
  }
  for (const Loss &loss : losses)
    largest_B = std::max(largest_B, loss.swing.reach());
}

void Evidence::add_curves(const Measurement &measurement, const Origin &origin) {
  for (const MeasuredLoop &loop : measurement.loops)
    loops.push_back({origin, cycle_of(loop), loop.frequency});
  if (!measurement.normal_curve.H.empty())
    curves.push_back({origin, checked_curve(measurement.normal_curve)});
}

void Evidence::add_losses(const Measurement &measurement, const Origin &origin,
                          const std::optional<double> density) {
  const Curve &outline = outline_of(origin);
  for (const Loop &loop : loops)
    if (loop.measurement == origin.measurement && loop.area > 0)
      losses.push_back({origin, loop.swing, loop.flux, loop.frequency, loop.area, true});
  std::vector<double> J = outline.B;
  for (std::size_t i = 0; i < J.size(); ++i)
    J[i] -= mu0 * outline.H[i];
  for (const MeasuredLoss &entry : measurement.losses) {
    if (!(entry.frequency >= 0 && entry.peak > 0 && entry.loss > 0 &&
          std::isfinite(entry.frequency + entry.peak + entry.loss)))
      throw InputError("a loss, its B or its frequency is not a positive number; correct it");
    if (entry.is_per_mass && !density)
      throw InputError("its losses are per mass, which needs the density; set it, as in --set "
                       "density=7650 for silicon steel");
    const double H = std::min(interpolate(J, outline.H, entry.peak).value, outline.H.back()),
                 B = entry.peak + (entry.is_polarisation ? mu0 * H : 0);
    losses.push_back({origin,
                      {B, -B},
                      sine_between({B, -B}),
                      entry.frequency,
                      entry.loss * (entry.is_per_mass ? density.value_or(0) : 1) /
                          (entry.frequency > 0 ? entry.frequency : 1),
                      false});
  }
  const DataSheet &sheet = measurement.data_sheet;
  const double top = entry_or(sheet, "Bm", outline.B.back());
  if (const double Hc = entry_or(sheet, "Hc", entry_or(sheet, "Hci", 0)); Hc > 0)
    crossings.push_back({origin, top, -Hc, sheet.count("Hc") != 0 ? 0 : -mu0 * Hc});
  if (sheet.count("Br") != 0)
    crossings.push_back({origin, top, 0, sheet.at("Br")});
}

/// Of the curves and loops nearest to that direction, the one that reaches furthest.
Curve Evidence::outline_near(const double across) const {
  Curve best{{0}, {0}};
  double best_distance = HUGE_VAL;
  const auto offer = [&](const Origin &origin, const Curve &candidate) {
    const double distance = std::abs(origin.across - across);
    if (candidate.B.size() > 2 &&
        (distance < best_distance - same_direction ||
         (distance < best_distance + same_direction && candidate.B.back() > best.B.back()))) {
      best = candidate;
      best_distance = distance;
    }
  };
  for (const NormalCurve &curve : curves)
    offer(curve, filled_in(made_physical(curve)));
  for (const Loop &loop : loops)
    offer(loop, made_physical(outward_branch(loop)));
  return best;
}

const Curve &Evidence::outline_of(const Origin &origin) const {
  return origin.across > 0.5 ? outlines.back() : outlines.front();
}

double likely_saturation(const Evidence &evidence) {
  // The law of approach, laid through the last third of H, gives what is left. Steels measured to
  // 1.5 T or so then go on to gain this many times as much.
  constexpr double slowness = 2.5;
  constexpr double iron = 2.16, margin = 1.002;
  double result = 0;
  for (const auto &[H, B] : evidence.outlines) {
    const double last = B.back() - mu0 * H.back(), field = 2 * H.back() / 3,
                 left = 2 * (last - (interpolate(H, B, field).value - mu0 * field));
    result = std::max({result, margin * last, std::min(last + slowness * left, iron)});
  }
  return result;
}

} // namespace remanence::internal
