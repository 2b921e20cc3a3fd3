#include "material/fit/verdict.h"

#include "material/catalogue/registry.h"
#include "material/core/plausibility.h"
#include "material/fit/branches.h"
#include "material/fit/conditions.h"
#include "material/fit/magnet.h"
#include "material/fit/objective.h"

#include <remanence/constants.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace remanence::internal {
namespace {

struct Limits {
  double bad, hopeless;
};

/// A tip this many times beyond the knee leaves few points on the loop itself.
constexpr double deep_saturation = 30;
/// Shares of the polarisation: scatter that deserves a word, and a remanence too small to judge.
constexpr double notable_scatter = 0.03, least_remanence = 0.01;
/// With fewer points, scatter cannot be told from corners.
constexpr std::size_t dense_loop = 100;

/// The measured sets of docs/fitting.md, which these laws meet as well as they can, lie within.
constexpr Limits rms_limits{0.06, 0.15}, crossing_limits{0.3, 0.6}, area_limits{0.5, 2};
/// A magnet's working point is read straight off its curve, and its grades are about 3 % apart.
constexpr Limits magnet_limits{0.03, 0.15};
/// RMS over a loss table, whose own entries are good to a few per cent.
constexpr Limits loss_limits{0.1, 0.3};

/// How far the points lie from the line through their neighbours in H, in T.
double scatter_of(const MeasuredLoop &loop) {
  std::vector<double> gaps;
  for (const MeasuredLoop &branch : loop.bias == 0 ? std::vector{loop} : branches_of(loop)) {
    const auto &[H, B] = branch.falling;
    for (std::size_t i = 1; i + 1 < H.size(); ++i) {
      const double span = H[i + 1] - H[i - 1], share = span == 0 ? 0.5 : (H[i] - H[i - 1]) / span;
      gaps.push_back(std::abs(B[i] - B[i - 1] - share * (B[i + 1] - B[i - 1])));
    }
  }
  std::sort(gaps.begin(), gaps.end());
  return gaps.empty() ? 0 : gaps[2 * gaps.size() / 3];
}

double largest_polarisation(const std::vector<Measurement> &measurements) {
  double result = 0;
  const auto take = [&](const Curve &curve) {
    for (std::size_t i = 0; i < curve.H.size(); ++i)
      result = std::max(result, std::abs(curve.B[i] - mu0 * curve.H[i]));
  };
  for (const Measurement &measurement : measurements) {
    take(measurement.normal_curve);
    for (const MeasuredLoop &loop : measurement.loops)
      take(loop.falling);
  }
  return result;
}

/// The largest RMS error after any magnetising field, as a share of the curve's polarisation.
double error_when_saturated(const Material &material, const Measurement &measurement) {
  const MeasuredLoop &loop = largest_loop(measurement);
  const auto &[H, B] = loop.falling;
  double worst = 0;
  for (const double field : magnetising_fields(loop)) {
    const Curve model =
        demagnetise(build_quietly(material), measurement.angle.value_or(0), field, H).curve;
    double sum = 0;
    for (std::size_t i = 0; i < B.size(); ++i)
      sum += std::pow(model.B[i] - B[i], 2);
    worst = std::max(worst, std::sqrt(sum / static_cast<double>(B.size())));
  }
  return worst / largest_polarisation({measurement});
}

bool is_magnet(const Measurement &measurement) {
  return !measurement.loops.empty() && lacks_tips(largest_loop(measurement));
}

std::string cause_in_loop(const MeasuredLoop &loop, const double rms_error) {
  const auto &[H, B] = loop.falling;
  // Shares of the tip. They choose only the wording for a fit that has already failed.
  constexpr double visible_scatter = 0.01, visible_rise = 0.02, near_tip = 0.9;
  constexpr double unequal_B = 0.2, equal_H = 0.1, visible_bias = 0.05;
  const double top = largest(B), scatter = scatter_of(loop);
  if (scatter > rms_error / 3 && scatter > visible_scatter * top)
    return "points at the same H disagree, through noise or because different recordings are "
           "merged; smooth the data, or fit each recording alone";
  if (std::abs(loop.bias) > visible_bias * loop.amplitude)
    return "a biased loop depends on its history, and a fluxmeter loses the constant part of its "
           "B; fit a symmetric loop";
  if (B.front() - B.back() < least_table_mu_r * mu0 * (H.front() - H.back()))
    return "B rises more slowly than in vacuum; if the column holds the polarisation, head it "
           "\"J (T)\", and check the units";
  if (loop.bias == 0 &&
      *std::max_element(B.begin(), B.end()) > B.front() + visible_rise * top + 3 * scatter &&
      H.front() > near_tip * loop.amplitude)
    return "B still rises after H has turned, as with eddy currents or a phase error; measure at "
           "a lower frequency";
  if (loop.recorded.size() == H.size() && branches_of(loop).size() == 1 &&
      std::abs(B.front() + B.back()) > unequal_B * top &&
      H.front() + H.back() < equal_H * loop.amplitude && !lacks_tips(loop))
    return "a single branch cannot show an offset, and this one is not centred; give the whole "
           "loop";
  return "";
}

std::string likely_cause(const FitResult &result, const std::vector<Measurement> &measurements,
                         const FitRequest &request) {
  if (const double J = largest_polarisation(measurements); J > largest_real_polarisation)
    return impossible_polarisation(J);
  if (const std::string difference = temperature_difference(measurements); !difference.empty())
    return difference + "; fit each alone";
  for (const Measurement &measurement : measurements)
    for (const MeasuredLoop &loop : measurement.loops)
      if (std::string cause = cause_in_loop(loop, result.rms_error); !cause.empty())
        return cause;
  if (!result.losses.empty())
    return "the losses suit neither this curve nor this sheet; check their unit, the thickness "
           "and the resistivity, and that all the data are of one grade";
  const Parameters &fixed = request.fixed.parameters;
  if (!request.bounds.empty() || std::any_of(fixed.begin(), fixed.end(), [](const auto &entry) {
        return entry.second.template holds<Value::Numbers>();
      }))
    return "the fixed values or bounds do not suit the data; check their units, or free them";
  if (measurements.size() > 1)
    return "the files are not of one material, direction and unit; fit each alone to see which "
           "differs, or give their angles";
  if (result.loops.size() > 1)
    return "no one set of this law's parameters suits all the loops; keep those near your working "
           "point, or try another law";
  if (is_magnet(measurements[0]))
    return "this law cannot take the shape of this magnet's curve";
  if (!measurements[0].loops.empty())
    if (const Outline outline = outline_of(measurements[0]);
        outline.H > deep_saturation * (outline.knee + outline.coercivity))
      return "the points in saturation outweigh those of the loop itself; leave out the highest "
             "fields, or try another law";
  return "this law cannot take the shape of the data; check their units, or try another law";
}

std::vector<std::string> doubts_about_points(const FitResult &result,
                                             const std::vector<Measurement> &measurements) {
  std::vector<std::string> doubts;
  const double J = largest_polarisation(measurements);
  if (J > largest_real_polarisation)
    doubts.push_back(impossible_polarisation(J));
  for (const Measurement &measurement : measurements)
    // The corners of a coarse loop look like scatter too, but the model follows those.
    if (const double scatter =
            measurement.loops.empty() ? 0 : scatter_of(largest_loop(measurement));
        scatter > notable_scatter * J && scatter < 3 * result.rms_error &&
        largest_loop(measurement).falling.H.size() > dense_loop)
      doubts.push_back(fmt::format("{}: points at the same H differ by {:.2g} T; unless that is "
                                   "noise, fit each recording alone",
                                   measurement.name, scatter));
  return doubts;
}

/// Whether the loop is wide enough, beside its noise, for its Hc, Br and area to mean something.
bool is_resolved(const LoopFit &fit, const Measurement &measurement) {
  if (measurement.loops.empty())
    return true;
  const MeasuredLoop &loop = largest_loop(measurement);
  return !(fit.remanence.data <
           std::max(least_remanence * largest_polarisation({measurement}), 2 * scatter_of(loop)));
}

} // namespace

Verdict judge(const FitResult &result, const std::vector<Measurement> &measurements,
              const FitRequest &request) {
  Verdict verdict;
  std::vector<std::string> faults;
  const auto check = [&](const double error, const Limits &limits, const std::string &fault) {
    if (!(std::abs(error) > limits.bad))
      return;
    verdict.quality =
        std::max(verdict.quality,
                 std::abs(error) > limits.hopeless ? FitQuality::hopeless : FitQuality::bad);
    faults.push_back(fault);
  };
  // The applied field's own share of B would flatter the error. Magnets have their own limits.
  if (const double J = largest_polarisation(measurements);
      J > 0 && !std::all_of(measurements.begin(), measurements.end(), is_magnet))
    check(result.rms_error / J, rms_limits,
          fmt::format("the RMS error is {:.3g} % of the largest polarisation",
                      100 * result.rms_error / J));

  check(result.loss_rms_error, loss_limits,
        fmt::format("the losses are off by {:.3g} % (RMS)", 100 * result.loss_rms_error));

  for (std::size_t m = 0; m < measurements.size(); ++m) {
    const auto first = std::find_if(result.loops.begin(), result.loops.end(),
                                    [&](const LoopFit &fit) { return fit.measurement == m; });
    if (first == result.loops.end())
      continue;
    const std::vector<MeasuredLoop> &loops = measurements[m].loops;
    const std::size_t index = first - result.loops.begin() +
                              (loops.empty() ? 0 : &largest_loop(measurements[m]) - loops.data());
    const LoopFit &fit = result.loops[index];
    if (is_magnet(measurements[m])) {
      const double error = error_when_saturated(result.material, measurements[m]);
      check(error, magnet_limits,
            fmt::format("once saturated, the magnet misses its curve by {:.3g} % (RMS)",
                        100 * error));
    }
    if (!is_resolved(fit, measurements[m]))
      continue;
    for (const auto &[name, figure, limits] :
         {std::tuple("coercivity", fit.coercivity, crossing_limits),
          std::tuple("remanence", fit.remanence, crossing_limits),
          std::tuple("area", fit.area, area_limits)}) {
      const double error = figure.model / figure.data - 1;
      check(error, limits,
            fmt::format("the {}{} is off by {:+.0f} %", name,
                        result.loops.size() > 1 ? fmt::format(" of loop {}", index + 1) : "",
                        100 * error));
    }
  }
  if (faults.empty())
    verdict.doubts = doubts_about_points(result, measurements);
  else
    verdict.text = fmt::format(
        "{} fit: {}. Likely cause: {}", verdict.quality == FitQuality::bad ? "Bad" : "Hopeless",
        fmt::join(faults, ", "), likely_cause(result, measurements, request));
  if (!faults.empty() && std::any_of(measurements.begin(), measurements.end(), is_magnet))
    verdict.text += ". A material with law = \"curve\" follows a magnet's table exactly";
  return verdict;
}

} // namespace remanence::internal
