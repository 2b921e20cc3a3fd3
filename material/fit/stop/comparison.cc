#include "material/fit/stop/comparison.h"

#include "material/catalogue/registry.h"
#include "material/core/interpolation.h"
#include "material/fit/branches.h"
#include "material/fit/data_sheet.h"

#include <remanence/material_point.h>

namespace remanence::internal {
namespace {

constexpr double none = std::numeric_limits<double>::quiet_NaN();

/// A point that is driven along one direction.
class Strip {
public:
  Strip(const std::shared_ptr<const Law> &law, const double across)
      : point(law, across == 0 ? 1 : 2), x(std::sqrt(1 - across)), y(std::sqrt(across)) {}

  double H_at(const double B, const double time_step = quasi_static) {
    const MaterialPoint::Field &H = point.apply_b({B * x, B * y}, time_step);
    return H[0] * x + H[1] * y;
  }

  MaterialPoint point;

private:
  double x, y;
};

/// With so many straight steps in place of each.
Flux refined(const Flux &flux, const int n_parts) {
  Flux result;
  for (std::size_t i = 0; i < flux.size(); ++i)
    for (int part = 0; part < n_parts; ++part)
      result.push_back(flux[i] + (flux[(i + 1) % flux.size()] - flux[i]) * part / n_parts);
  return result;
}

/// The trace from one extreme of H to the other, in the order of rising H.
Curve sweep_of(const Curve &trace, const bool is_rising) {
  const auto [low, high] = std::minmax_element(trace.H.begin(), trace.H.end());
  const std::size_t n = trace.H.size(), last = high - trace.H.begin();
  Curve sweep;
  for (std::size_t i = low - trace.H.begin();; i = (i + (is_rising ? 1 : n - 1)) % n) {
    if (sweep.H.empty() || trace.H[i] > sweep.H.back()) {
      sweep.H.push_back(trace.H[i]);
      sweep.B.push_back(trace.B[i]);
    }
    if (i == last)
      return sweep;
  }
}

double B_on(const Curve &sweep, const double H) {
  return interpolate(sweep.H, sweep.B, std::clamp(H, sweep.H.front(), sweep.H.back())).value;
}

/// Where a falling branch, given in rising order, crosses the axes.
std::pair<double, double> coercivity_and_remanence(const Curve &branch) {
  const auto crossing = [](const std::vector<double> &x, const std::vector<double> &y) {
    for (std::size_t i = x.size(); i > 1; --i)
      if (x[i - 1] > 0 && x[i - 2] <= 0)
        return y[i - 2] - x[i - 2] * (y[i - 1] - y[i - 2]) / (x[i - 1] - x[i - 2]);
    return none;
  };
  return {-crossing(branch.B, branch.H), crossing(branch.H, branch.B)};
}

struct Sums {
  double n_points = 0, given = 0, corrected = 0; ///< of squared errors in B
};

LoopFit compare_loop(const Simulated &model, const Evidence::Loop &cycle, const MeasuredLoop &loop,
                     Sums &sums) {
  const std::array<Curve, 2> sweeps = {sweep_of(model.trace, false), sweep_of(model.trace, true)};
  const auto [model_Hc, model_Br] = coercivity_and_remanence(sweeps[0]);
  const auto [Hc, Br] = coercivity_and_remanence(cycle.falling);
  LoopFit fit{cycle.measurement, loop.amplitude,          {}, {}, 0, {Hc, model_Hc},
              {Br, model_Br},    {cycle.area, model.loss}};
  // Rising points are stored mirrored.
  const auto model_at = [&](const MeasuredLoop &points, const std::size_t i) {
    const bool is_rising =
        points.recorded.size() == points.falling.H.size() && points.recorded[i].is_rising;
    return is_rising ? -B_on(sweeps[1], -points.falling.H[i])
                     : B_on(sweeps[0], points.falling.H[i]);
  };
  const MeasuredLoop given = as_given(loop);
  fit.data = fit.model = given.falling;
  double squares = 0;
  for (std::size_t i = 0; i < fit.data.H.size(); ++i) {
    fit.model.B[i] = model_at(given, i);
    squares += std::pow(fit.model.B[i] - fit.data.B[i], 2);
    sums.corrected += std::pow(model_at(loop, i) - loop.falling.B[i], 2);
  }
  sums.given += squares;
  sums.n_points += static_cast<double>(fit.data.H.size());
  fit.rms_error = std::sqrt(squares / static_cast<double>(fit.data.H.size()));
  return fit;
}

CurveFit compare_curve(const std::shared_ptr<const Law> &law, const Evidence::NormalCurve &curve,
                       const Curve &given, Sums &sums) {
  constexpr int n_steps = 2000;
  constexpr double beyond = 1.2; // the model may need more B for the last H
  Strip strip(law, curve.across);
  Curve dense{{0}, {0}};
  for (int step = 1; step <= n_steps; ++step) {
    dense.B.push_back(beyond * curve.B.back() * step / n_steps);
    dense.H.push_back(strip.H_at(dense.B.back()));
  }
  CurveFit fit{curve.measurement, given, given, 0};
  double squares = 0;
  for (std::size_t i = 0; i < given.H.size(); ++i) {
    fit.model.B[i] = interpolate(dense.H, dense.B, given.H[i]).value;
    squares += std::pow(fit.model.B[i] - given.B[i], 2);
  }
  sums = {sums.n_points + static_cast<double>(given.H.size()), sums.given + squares,
          sums.corrected + squares};
  fit.rms_error = std::sqrt(squares / static_cast<double>(given.H.size()));
  return fit;
}

/// Enough for the knee of a loop that goes far into saturation.
constexpr int loop_refinement = 4;

void compare_crossings(const std::shared_ptr<const Law> &law, const Evidence &evidence,
                       const std::vector<Measurement> &measurements, FitResult &result) {
  result.data_sheets.resize(measurements.size());
  for (const Evidence::Crossing &at : evidence.crossings) {
    const Flux flux = refined(sine_between({at.top, -at.top}), loop_refinement);
    const auto [Hc, Br] =
        coercivity_and_remanence(sweep_of(simulate(law, at.across, flux, 0).trace, false));
    const char *const key = at.H == 0 ? "Br" : at.B == 0 ? "Hc" : "Hci";
    result.data_sheets[at.measurement][key] =
        at.H == 0 ? Comparison{at.B, Br} : Comparison{-at.H, Hc};
  }
}

} // namespace

Simulated simulate(const std::shared_ptr<const Law> &law, const double across, const Flux &flux,
                   const double frequency) {
  const double time_step =
      frequency > 0 ? 1 / (frequency * static_cast<double>(flux.size())) : quasi_static;
  Strip strip(law, across);
  const double bottom = *std::min_element(flux.begin(), flux.end());
  if (-bottom > flux[0])
    strip.H_at(bottom);
  strip.H_at(flux[0]);
  // Stops settle at once, and eddy currents within a period.
  Simulated result{};
  for (int period = frequency > 0 ? 2 : 1; period > 0; --period) {
    result = {{}, -strip.point.loss()};
    for (std::size_t i = 1; i <= flux.size(); ++i) {
      result.trace.B.push_back(flux[i % flux.size()]);
      result.trace.H.push_back(strip.H_at(result.trace.B.back(), time_step));
    }
    result.loss += strip.point.loss();
  }
  return result;
}

std::shared_ptr<const Law> law_as_measured(Material material) {
  for (const char *key : {"stacking_factor", "stack_normal"})
    material.parameters.erase(key);
  return build_quietly(material);
}

FitResult compare_by_B(const Material &material, const Evidence &evidence,
                       const std::vector<Measurement> &measurements) {
  const auto law = law_as_measured(material);
  FitResult result{material, 0, evidence.largest_B, {}, {}, {}};
  Sums sums;
  auto cycle = evidence.loops.begin();
  for (const Measurement &measurement : measurements)
    for (const MeasuredLoop &loop : measurement.loops) {
      const Simulated model =
          simulate(law, cycle->across, refined(cycle->flux, loop_refinement), loop.frequency);
      result.loops.push_back(compare_loop(model, *cycle++, loop, sums));
    }
  for (const Evidence::NormalCurve &curve : evidence.curves)
    result.normal_curves.push_back(
        compare_curve(law, curve, measurements[curve.measurement].normal_curve, sums));
  result.rms_error = std::sqrt(sums.given / sums.n_points);
  result.corrected_rms_error = std::sqrt(sums.corrected / sums.n_points);

  for (const Evidence::Loss &loss : evidence.losses)
    if (!loss.is_of_loop)
      result.losses.push_back(
          {loss.measurement,
           loss.frequency,
           loss.swing.top,
           {loss.energy, simulate(law, loss.across, loss.flux, loss.frequency).loss}});
  for (const LossFit &fit : result.losses)
    result.loss_rms_error += std::pow(fit.energy.model / fit.energy.data - 1, 2) /
                             static_cast<double>(result.losses.size());
  result.loss_rms_error = std::sqrt(result.loss_rms_error);
  compare_crossings(law, evidence, measurements, result);
  return result;
}

} // namespace remanence::internal
