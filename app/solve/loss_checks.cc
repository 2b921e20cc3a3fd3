#include "app/solve/loss_checks.h"

#include "app/solve/loss_figures.h"

#include <remanence/constants.h>

#include <fmt/format.h>

#include <numeric>

namespace remanence::internal {
namespace {

constexpr double noticeable_in_loss = 0.02;
/// Of a step. A period's end as near as this to a row is on it.
constexpr double rounding_of_steps = 1e-3;

std::size_t step_before(const double place) {
  return static_cast<std::size_t>(place + rounding_of_steps);
}

std::size_t step_after(const double place, const Record &record) {
  return std::min(static_cast<std::size_t>(std::ceil(place - rounding_of_steps)),
                  record.rows.size());
}

struct Gap {
  double size = 0, peak = 0;

  double share() const { return size > 0 ? size / peak : 0; }
};

/// How far `value(observations)` ends the period from where it began. Between two rows it may be
/// anywhere between their values.
template <typename Quantity>
Gap gap_over(const Stretch &period, const Record &record, const Quantity &value) {
  const auto after = [&](std::size_t n_steps) { return value(record.rows[n_steps - 1].observed); };
  const auto bounds = [&](const double place) {
    return std::minmax({after(step_before(place)), after(step_after(place, record))});
  };
  const auto first = bounds(period.from), last = bounds(period.to);
  double peak = 0;
  for (std::size_t n = step_before(period.from); n <= step_after(period.to, record); ++n)
    peak = std::max(peak, std::abs(after(n)));
  return {std::max(first.first - last.second, last.first - first.second), peak};
}

/// In ampere-turns, and of all coils together, since one may carry nothing but rounding.
Gap gap_in_currents(const Stretch &period, const Record &record) {
  const std::vector<Coil> &coils = record.input.model.coils;
  Gap all;
  for (std::size_t c = 0; c < coils.size(); ++c) {
    const Gap own = gap_over(period, record, [&](const Observations &observed) {
      return coils[c].turns * observed.currents[c];
    });
    all = {std::max(all.size, own.size), std::max(all.peak, own.peak)};
  }
  return all;
}

void warn_of_unsettled_period(const Stretch &period, const Record &record) {
  const std::string file = record.input.file.string();
  if (period.from == 0)
    return warn(file + ": the power is that of the first period, which includes the start; let "
                       "time.end cover two periods or more");
  const auto rms_B = [](const Observations &observed) { return std::sqrt(observed.B_squared); };
  const double gap =
      std::max(gap_over(period, record, rms_B).share(), gap_in_currents(period, record).share());
  if (gap > noticeable_in_loss)
    warn(fmt::format("{}: the last period, {}, has not settled: it ends {:.0f} % of its peak from "
                     "where it began; for a steady power raise time.end, or check time.period; "
                     "time.settle gets there sooner",
                     file, describe(period, record.input), 100 * gap));
}

double whole_loss_after(const std::size_t n_steps, const Record &record) {
  if (n_steps == 0)
    return 0;
  const std::vector<double> &losses = record.rows[n_steps - 1].observed.losses;
  return std::accumulate(losses.begin(), losses.end(), 0.0);
}

/// All kinds but the first, which is the static law's own.
double rate_loss_after(const std::size_t n_steps, const Record &record) {
  double sum = 0;
  if (n_steps > 0)
    for (const std::vector<double> &parts : record.rows[n_steps - 1].observed.loss_parts)
      if (!parts.empty())
        sum = std::accumulate(parts.begin() + 1, parts.end(), sum);
  return sum;
}

/// A step sees only its mean rate. What that misses of the square is a twelfth of the square of the
/// rate's change from step to step, and the root of a step's loss stands for its rate.
void warn_of_long_steps(const Stretch &stretch, const Record &record) {
  const std::size_t first = step_before(stretch.from), last = step_after(stretch.to, record);
  const auto rate_in = [&](const std::size_t step) {
    return std::sqrt(
        std::max(0.0, rate_loss_after(step, record) - rate_loss_after(step - 1, record)));
  };
  double missed = 0;
  for (std::size_t step = std::max<std::size_t>(first + 1, 2); step <= last; ++step)
    missed += std::pow(rate_in(step) - rate_in(step - 1), 2) / 12;
  // A rotating field loses the same in every step, however long that is.
  if (const double period = record.input.model.period; period > 0)
    missed = std::max(missed, std::pow(2 * pi * record.input.time(1) / period, 2) / 12 *
                                  (rate_loss_after(last, record) - rate_loss_after(first, record)));
  const double whole = whole_loss_after(last, record) - whole_loss_after(first, record);
  if (whole > 0 && missed > noticeable_in_loss * whole)
    warn(fmt::format("{}: the steps are too long for the eddy currents, so the loss may be low by "
                     "{:.0f} % or more; take more time.steps",
                     record.input.file.string(), 100 * missed / (whole + missed)));
}

} // namespace

void warn_of_doubtful_losses(const Record &record) {
  if (!record.failure.empty() || !(whole_loss_after(record.rows.size(), record) > 0))
    return;
  const std::optional<Stretch> period = last_period(record);
  if (period)
    warn_of_unsettled_period(*period, record);
  else if (record.input.model.period > 0)
    warn(record.input.file.string() + ": the run ends before its first time.period, so there is no "
                                      "power; correct that, or let time.end cover two periods");
  warn_of_long_steps(period.value_or(Stretch{0, static_cast<double>(record.rows.size())}), record);
}

} // namespace remanence::internal
