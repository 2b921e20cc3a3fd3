#include "solver/settling/flux_offset.h"

#include <Eigen/Eigenvalues>

namespace remanence::internal {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// A secant outside this range of the tangent has seen something other than the offset.
constexpr double least_gain = 1e-3, most_gain = 3;
/// Down an exponential that never reaches zero, a step ends where this share of its slope is left.
constexpr double least_slope_left = 0.1;
/// A step is at most this share of the swing, and this multiple of the mean.
constexpr double reach_in_swings = 0.25, reach_in_means = 3;

Eigen::Map<VectorXd> view(std::vector<double> &numbers) {
  return {numbers.data(), static_cast<Eigen::Index>(numbers.size())};
}

/// A function of the symmetric matrix `Z`, times `vector`.
template <typename Function>
VectorXd of_rates(const MatrixXd &Z, const Function &function, const VectorXd &vector) {
  const Eigen::SelfAdjointEigenSolver<MatrixXd> modes(Z);
  // Flux that returns through a flux-normal boundary needs no current, and never decays.
  const double none = 1e-12 * modes.eigenvalues().cwiseAbs().maxCoeff();
  const VectorXd factors =
      modes.eigenvalues().unaryExpr([&](const double z) { return z > none ? function(z) : 0.0; });
  return modes.eigenvectors() * factors.cwiseProduct(modes.eigenvectors().transpose() * vector);
}

/// For a mode that falls by exp(-z) in a period: from its mean to its end, over its whole drift.
double share_after_mean(const double z) {
  return z < 1e-4 ? 0.5 : 1 / z - 1 / std::expm1(std::min(z, 100.0));
}

} // namespace

/// Of the circuits that have a source and a resistance, in the scaled units.
struct FluxOffset::Period {
  std::vector<std::size_t> circuits;
  VectorXd roots;               ///< of the resistances
  VectorXd turns;               ///< in each series
  VectorXd mean, drift;         ///< x and g
  VectorXd driven_drift;        ///< what g would be without a current
  VectorXd at_rest;             ///< x before the first step
  MatrixXd rates;               ///< Z
  MatrixXd linkages;            ///< in Wb, a column for each step
  MatrixXd currents;            ///< in A
  std::vector<MatrixXd> slopes; ///< in A/Wb
};

void FluxOffset::note(const double time, const Observations &observed,
                      const CircuitTangent &tangent) {
  // A step that needed no iteration has no tangent of its own.
  const std::vector<double> slopes = tangent.slopes.empty() ? circuits.slopes : tangent.slopes;
  circuits = {tangent.resistances, slopes};
  const std::size_t n = loops.size();
  circuits.slopes.resize(n * n);
  std::vector<double> &sample = samples.emplace_back(2 * n);
  for (std::size_t j = 0; j < n; ++j) {
    sample[j] = loops[j].sum_of(observed.linkages);
    sample[n + j] = loops[j].current_in(model, observed.currents);
    // A run that is resumed into settling knows only where it is.
    if (const bool is_first_step = time * n_steps < 1.5 * model.period; at_rest.size() == j)
      at_rest.push_back(is_first_step ? sample[j] - loops[j].volt_seconds(0, time) +
                                            circuits.resistances[j] * sample[n + j] * time
                                      : sample[j]);
  }
  sample.insert(sample.end(), circuits.slopes.begin(), circuits.slopes.end());
  if (samples.size() > n_steps + 1)
    samples.pop_front();
  now = time;
}

FluxOffset::Period FluxOffset::last_period() const {
  Period period;
  const std::size_t n_all = loops.size();
  for (std::size_t j = 0; j < n_all; ++j)
    if (loops[j].has_source && circuits.resistances[j] > 0)
      period.circuits.push_back(j);
  const auto n = static_cast<Eigen::Index>(period.circuits.size());
  const auto by_circuit = [&](const auto &value) -> VectorXd {
    return VectorXd::NullaryExpr(n, [&](Eigen::Index j) { return value(period.circuits[j]); });
  };
  period.roots = by_circuit([&](std::size_t j) { return std::sqrt(circuits.resistances[j]); });
  const auto scaled = [&](const auto &linkage) -> VectorXd {
    return by_circuit(linkage).cwiseQuotient(period.roots);
  };
  period.turns = by_circuit([&](std::size_t j) {
    double sum = 0;
    for (const auto &[coil, share] : loops[j].shares)
      sum += std::abs(share) * model.coils[coil].turns;
    return sum;
  });
  period.drift = scaled([&](std::size_t j) { return samples.back()[j] - samples.front()[j]; });
  period.at_rest = scaled([&](std::size_t j) { return at_rest[j]; });
  period.driven_drift = scaled([&](std::size_t j) {
    const double step = model.period / n_steps; // as far as one integral is known to reach
    double sum = 0;
    for (unsigned int back = 0; back < n_steps; ++back)
      sum += loops[j].volt_seconds(now - (back + 1) * step, now - back * step);
    return sum;
  });

  period.linkages = period.currents = MatrixXd(n, n_steps);
  MatrixXd sum = MatrixXd::Zero(n, n);
  for (unsigned int step = 0; step < n_steps; ++step) {
    const std::vector<double> &sample = samples[step + 1];
    period.linkages.col(step) = by_circuit([&](std::size_t j) { return sample[j]; });
    period.currents.col(step) = by_circuit([&](std::size_t j) { return sample[n_all + j]; });
    sum +=
        period.slopes.emplace_back(MatrixXd::NullaryExpr(n, n, [&](Eigen::Index i, Eigen::Index j) {
          return sample[(2 + period.circuits[i]) * n_all + period.circuits[j]];
        }));
  }
  period.mean =
      period.linkages.rowwise().mean().cwiseQuotient(period.roots) - period.drift / (2.0 * n_steps);
  period.rates = model.period / n_steps / 2 * period.roots.asDiagonal() * (sum + sum.transpose()) *
                 period.roots.asDiagonal();
  return period;
}

/// Out of saturation Newton's steps are short. The secant to a state without current is not. That
/// is the state at rest, which has a magnet's flux; or else, past any residual flux, it is zero.
void FluxOffset::step_from_rest(const Period &period, std::vector<double> &step) const {
  for (const VectorXd &rest : {period.at_rest, VectorXd(0 * period.at_rest)}) {
    const VectorXd offset = period.mean - rest;
    const double drift = offset.dot(period.drift);
    const double rise = offset.dot(period.driven_drift) - drift;
    if (!(drift < 0 && rise > 0 && offset.dot(offset + period.drift / 2) > 0))
      continue;
    // The offset's own size in Z's norm, and what Newton's step would take from it.
    const double size = offset.dot(period.rates * offset);
    if (size > rise)
      view(step) += (drift / rise - drift / size) * offset;
    return;
  }
}

void FluxOffset::step_along_secant(const Period &period, std::vector<double> &step) {
  const Eigen::Index n = period.mean.size();
  const VectorXd move = period.mean - view(earlier).head(n);
  const double drift = move.dot(period.drift), first_drift = move.dot(view(earlier).segment(n, n));
  const double slope = move.dot(period.rates * move),
               first_slope = move.dot(view(earlier).tail(n * n).reshaped(n, n) * move);
  const bool is_curved = first_slope > 0 && slope > 0 && std::abs(slope / first_slope - 1) > 1e-6;
  const double growth = is_curved ? std::log(slope / first_slope) : 0;
  if (const double mean_slope = is_curved ? (slope - first_slope) / growth : slope;
      first_drift > drift && mean_slope > 0)
    gain = std::clamp((first_drift - drift) / mean_slope, least_gain, most_gain);
  view(step) /= gain;
  if (!is_curved)
    return;
  const double straight = drift / (gain * slope); // as a share of the move
  const double least =
      drift * first_drift > 0 ? least_slope_left : std::min(1.0, first_slope / slope);
  view(step) += (std::log(std::max(1 + growth * straight, least)) / growth - straight) * move;
}

std::vector<double> FluxOffset::correction(const double tolerance) {
  const Period period = last_period();
  if (period.circuits.empty())
    return {};
  std::vector<double> step(period.circuits.size());
  view(step) = of_rates(
      period.rates, [](const double z) { return 1 / z; }, period.drift);
  earlier.empty() ? step_from_rest(period, step) : step_along_secant(period, step);

  // Windings are compared by flux and by ampere-turns.
  const auto largest_flux = [&](const MatrixXd &linkages) {
    return (period.turns.cwiseInverse().asDiagonal() * linkages).cwiseAbs().maxCoeff();
  };
  const auto largest_mmf = [&](const MatrixXd &currents) {
    return (period.turns.asDiagonal() * currents).cwiseAbs().maxCoeff();
  };
  const VectorXd mean = period.mean.cwiseProduct(period.roots);
  const double reach = reach_in_swings * largest_flux(period.linkages.colwise() - mean) +
                       reach_in_means * largest_flux(mean);
  if (const double length = largest_flux(view(step).cwiseProduct(period.roots)); length > reach)
    view(step) *= reach / length;

  const VectorXd pulse =
      (view(step) - of_rates(gain * period.rates, share_after_mean, period.drift))
          .cwiseProduct(period.roots);
  double mmf = 0;
  for (const MatrixXd &slopes : period.slopes)
    mmf = std::max(mmf, largest_mmf(gain * slopes * pulse));
  if (!(largest_flux(pulse) > tolerance * largest_flux(period.linkages) ||
        mmf > tolerance * largest_mmf(period.currents)))
    return {};

  earlier.resize(step.size() * (2 + step.size()));
  view(earlier) << period.mean, period.drift, period.rates.reshaped();
  std::vector<double> by_coil(model.coils.size());
  for (Eigen::Index j = 0; j < pulse.size(); ++j)
    for (const auto &[coil, share] : loops[period.circuits[j]].shares)
      if (model.coils[coil].leader == coil)
        by_coil[coil] += share * pulse[j];
  return by_coil;
}

void FluxOffset::save(CheckpointNotes &notes) const {
  notes.numbers["offset"] = {gain, static_cast<double>(samples.size())};
  notes.numbers["offset.slopes"] = circuits.slopes;
  notes.numbers["offset.at_rest"] = at_rest;
  notes.numbers["offset.earlier"] = earlier;
  std::vector<double> &all = notes.numbers["offset.samples"] = {};
  for (const std::vector<double> &sample : samples)
    all.insert(all.end(), sample.begin(), sample.end());
}

void FluxOffset::restore(const CheckpointNotes &notes) {
  gain = notes.numbers.at("offset").at(0);
  circuits.slopes = notes.numbers.at("offset.slopes");
  at_rest = notes.numbers.at("offset.at_rest");
  earlier = notes.numbers.at("offset.earlier");
  const std::vector<double> &all = notes.numbers.at("offset.samples");
  const auto count = static_cast<std::ptrdiff_t>(notes.numbers.at("offset").at(1));
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    const std::ptrdiff_t size = static_cast<std::ptrdiff_t>(all.size()) / count;
    samples.emplace_back(all.begin() + i * size, all.begin() + (i + 1) * size);
  }
}

} // namespace remanence::internal
