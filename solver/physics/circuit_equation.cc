#include "solver/physics/circuit_equation.h"

#include "solver/physics/backward_difference.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace remanence::internal {
namespace {

/// Appends the mean voltage in each eighth of an interval, and returns the whole integral.
double survey(const VoltSeconds &volt_seconds, const double from, const double to,
              std::vector<double> &means) {
  constexpr int n_parts = 8;
  const auto time = [&](int part) {
    return part == n_parts ? to : from + (to - from) * part / n_parts;
  };
  double sum = 0;
  for (int part = 0; part < n_parts; ++part) {
    const double integral = volt_seconds(time(part), time(part + 1));
    means.push_back(integral * n_parts / (to - from));
    sum += integral;
  }
  return sum;
}

double peak(const std::vector<double> &values) {
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  return std::max(-*low, *high);
}

/// A jump puts half of the means' range or more between two neighbours, and a parabola under 0.3.
bool has_jump(const std::vector<double> &means) {
  const auto [low, high] = std::minmax_element(means.begin(), means.end());
  const double noise = 1e-6 * peak(means), limit = 0.45 * (*high - *low) + noise;
  return std::adjacent_find(means.begin(), means.end(), [limit](double a, double b) {
           return std::abs(b - a) > limit;
         }) != means.end();
}

} // namespace

CircuitEquation::Step CircuitEquation::step_across_jump(const double from, const double to) const {
  std::vector<double> unused;
  return {resistance * (to - from), linkages[0] + survey(volt_seconds, from, to, unused)};
}

std::optional<CircuitEquation::Step> CircuitEquation::smooth_step(const double from,
                                                                  const double to) const {
  const double time_step = to - from;
  const BackwardDifference rule(time_step, last_time_step);
  const bool has_past = rule.is_second_order();
  std::vector<double> means;
  const double before =
      has_past ? survey(volt_seconds, std::max(0.0, from - last_time_step), from, means) : 0;
  const double now = survey(volt_seconds, from, to, means);
  if (has_jump(means))
    return std::nullopt;

  const auto [span, carry] = rule;
  const double integrated = now - carry * before;
  const double sampled = span * (1.5 * means.back() - 0.5 * means.end()[-2]);
  double target = linkages[0] + carry * (linkages[0] - linkages[1]) + integrated;
  if (const double excess = sampled - integrated; resistance > 0 && excess != 0) {
    // The excess is the difference's error on v, which shows the frequency.
    const double omega_squared =
        3 * std::abs(excess) / (span * time_step * time_step * peak(means));
    target += excess / (1 + omega_squared * std::pow(inductance / resistance, 2));
  }
  return Step{resistance * span, target};
}

void CircuitEquation::commit(const double time_step, const double linkage, const double current) {
  const double rise = std::abs(linkage - linkages[0]), change = std::abs(current - last_current);
  // In a steady state both are only what Newton's method left.
  constexpr double least_change = 1e-5;
  if (std::isfinite(time_step) &&
      (rise > least_change * std::abs(linkage) || change > least_change * std::abs(current)))
    inductance = rise / change;
  linkages = {linkage, linkages[0]};
  last_current = current;
  last_time_step = time_step;
}

} // namespace remanence::internal
